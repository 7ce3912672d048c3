package io.copse.cli.input;

import static io.copse.kernels.Defaults.Sparse.EXAMINED_TEXTS;

import io.copse.InvalidInputException;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.SparkRows.Original;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.table.Columns;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.attribute.AttributeGroup;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Parquet files, or any other table that Spark reads. A column of ML vectors counts as one column for each element. */
public final class FrameTable extends TypedTable implements SparkRows {
    private static final double DISTINCT_COUNT_ERROR = 0.02;
    private static final int EXAMINED_VALUES = 1000;

    private final String source;
    private final Supplier<Dataset<Row>> rowsInOrder;
    private final Map<String, String> unreadable;
    private final Dataset<Row> rows;
    private final List<FrameColumn> columns = new ArrayList<>();
    private final List<String> names;

    public static FrameTable ofParquet(SparkSession spark, Location source) {
        ParquetParts parts = new ParquetParts(spark, source);
        return new FrameTable(source.toString(), parts.rows(), parts::rowsInOrder, parts.unreadable());
    }

    /** {@code source} names it in messages. */
    public static FrameTable of(String source, Dataset<Row> rows) {
        return new FrameTable(source, rows, () -> rows, Map.of());
    }

    private FrameTable(
            String source, Dataset<Row> rows, Supplier<Dataset<Row>> rowsInOrder, Map<String, String> unreadable) {
        this.source = source;
        this.rows = rows;
        this.rowsInOrder = rowsInOrder;
        this.unreadable = unreadable;
        Set<String> taken = new HashSet<>(List.of(rows.columns()));
        for (StructField field : rows.schema().fields()) {
            if (SQLDataTypes.VectorType().equals(field.dataType())) {
                // An element that was assembled from a column which is still there is left to that column.
                FrameColumn.ofVector(field, vectorLength(field)).stream()
                        .filter(element -> taken.add(element.name()))
                        .forEach(columns::add);
            } else {
                columns.add(FrameColumn.of(field));
            }
        }
        names = columns.stream().map(FrameColumn::name).toList();
    }

    @Override
    FrameColumn column(int index) {
        return columns.get(index);
    }

    public long rowCount() {
        return rows.count();
    }

    @Override
    public List<String> names() {
        return names;
    }

    /** A warning for each column that is left out. */
    public List<String> describeUnreadable() {
        return unreadable.keySet().stream()
                .map(name -> unreadable(name) + ", so it is left out.")
                .toList();
    }

    @Override
    public int require(String name, String asker) {
        if (unreadable.containsKey(name)) {
            throw new InvalidInputException(unreadable(name) + ". Write it as a number, text or a timestamp.");
        }
        return super.require(name, asker);
    }

    /** The columns of a vector's elements; none if there is no such vector. */
    List<Integer> elementsOf(String name) {
        for (StructField field : rows.schema().fields()) {
            boolean meant = field.name().equals(name)
                    || (field.name().equalsIgnoreCase(name)
                            && !List.of(rows.columns()).contains(name));
            if (meant && SQLDataTypes.VectorType().equals(field.dataType())) {
                Map<String, Integer> positions = LabelColumns.positions(this);
                return FrameColumn.ofVector(field, vectorLength(field)).stream()
                        .map(element -> Objects.requireNonNull(positions.get(element.name())))
                        .toList();
            }
        }
        return List.of();
    }

    @Override
    public List<Integer> requireAll(String name, String asker) {
        List<Integer> elements = elementsOf(name);
        if (!elements.isEmpty()) {
            return elements;
        }
        // --exclude may name a column that is left out already.
        return unreadable.containsKey(name) && asker.startsWith("--exclude")
                ? List.of()
                : List.of(require(name, asker));
    }

    @Override
    public List<Variety> varieties(List<Integer> indices) {
        if (indices.isEmpty()) {
            return List.of();
        }
        Row counts = rows.select(indices.stream()
                        .map(index -> columns.get(index).reference())
                        .flatMap(column -> Stream.of(
                                functions.count(column), functions.approx_count_distinct(column, DISTINCT_COUNT_ERROR)))
                        .toArray(Column[]::new))
                .head();
        List<Variety> varieties = new ArrayList<>();
        for (int i = 0; i < indices.size(); i++) {
            FrameColumn column = columns.get(indices.get(i));
            // The count of distinct vectors says nothing about one element.
            long distinct = column.isElement() ? 0 : counts.getLong(2 * i + 1);
            varieties.add(
                    new Variety(counts.getLong(2 * i), distinct, column.source().dataType() instanceof IntegralType));
        }
        return varieties;
    }

    @Override
    public Collection<String> someValues(int column) {
        return rows.select(columns.get(column).reference()).na().drop().takeAsList(EXAMINED_TEXTS).stream()
                .map(row -> String.valueOf(row.get(0)))
                .collect(Collectors.toSet());
    }

    @Override
    public Optional<String> firstValue(Field field, Predicate<Object> wanted) {
        FrameColumn column = columns.get(field.column());
        return leastOf(
                rows.select(column.reference()).na().drop().distinct().takeAsList(EXAMINED_VALUES).stream()
                        .map(row -> row.get(0)),
                field,
                wanted);
    }

    @Override
    public CsvFormat csvFormat() {
        return CsvFormat.standard(List.of(rows.columns()));
    }

    @Override
    public StructType cellTypes(List<Field> fields) {
        return rows.schema();
    }

    @Override
    public JavaRDD<Item> read(List<Field> fields, Original form) {
        int[] present = IntStream.range(0, fields.size())
                .filter(at -> fields.get(at).isPresent())
                .toArray();
        List<FrameColumn> read = Arrays.stream(present)
                .mapToObj(fields::get)
                .map(this::requireSuitable)
                .toList();
        List<StructField> sources =
                read.stream().map(FrameColumn::source).distinct().toList();
        int[] positions = read.stream()
                .mapToInt(column -> sources.indexOf(column.source()))
                .toArray();
        Column[] selected = Stream.concat(
                        sources.stream().map(field -> FrameColumn.of(field).reference()), Stream.of(original(form)))
                .toArray(Column[]::new);
        CsvFormat format = csvFormat();
        // Sorting costs a shuffle, and only text promises an order.
        Dataset<Row> input = form == Original.TEXT ? rowsInOrder.get() : rows;
        return input.select(selected).javaRDD().map(row -> {
            @Nullable Object[] values = new Object[fields.size()];
            for (int i = 0; i < present.length; i++) {
                values[present[i]] = read.get(i)
                        .read(row.get(positions[i]), fields.get(present[i]).feature());
            }
            int last = row.length() - 1;
            return new Item(values, form == Original.TEXT ? format.join(row.getList(last)) : row.get(last));
        });
    }

    @Override
    public String toString() {
        return source;
    }

    private Column original(Original form) {
        Stream<Column> all = Stream.of(rows.schema().fields())
                .map(field -> FrameColumn.of(field).reference());
        return switch (form) {
            case NONE -> functions.lit(null);
            case CELLS -> functions.struct(all.toArray(Column[]::new));
            case TEXT ->
                functions.array(
                        all.map(column -> functions.coalesce(column.cast(DataTypes.StringType), functions.lit("")))
                                .toArray(Column[]::new));
        };
    }

    private int vectorLength(StructField field) {
        int stated = AttributeGroup.fromStructField(field).size();
        if (stated >= 0) {
            return requireLength(stated);
        }
        Column vectors = FrameColumn.of(field).reference();
        List<Row> first = rows.select(vectors).where(vectors.isNotNull()).takeAsList(1);
        return first.isEmpty() ? 0 : requireLength(((Vector) first.get(0).get(0)).size());
    }

    /** A vector may be the labels, of which there can be more than of features. */
    private static int requireLength(int length) {
        return length <= Limits.LABELS ? length : Columns.requireFeatureCount(length, Limits.FEATURES);
    }

    private String unreadable(String name) {
        return "Column '" + name + "' of " + source + " has the Parquet type " + unreadable.get(name)
                + ", which Spark cannot read";
    }
}
