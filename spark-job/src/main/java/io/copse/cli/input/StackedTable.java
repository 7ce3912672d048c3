package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.SparkRows.Original;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.SeenOffsets;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * A table of several labels, seen with a row for each label. Two columns are added: the label's name and its value. When
 * the value is read, a label that a row lacks gives no row.
 *
 * @param trimmed whether the labels' own columns are left out of the rows that are written back. Thousands of them, repeated
 *     for each label, would swamp the output.
 */
public record StackedTable(Table wide, List<String> labels, String valueName, boolean trimmed) implements Table {
    public StackedTable {
        if (wide.find(Feature.LABEL_NAME).isPresent()) {
            throw new InvalidInputException(wide + " has a column '" + Feature.LABEL_NAME
                    + "', a name that several labels need for themselves. Rename it.");
        }
    }

    @Override
    public List<String> names() {
        return Stream.concat(wide.names().stream(), Stream.of(Feature.LABEL_NAME, valueName))
                .toList();
    }

    @Override
    public Feature.Type infer(int column) {
        int added = column - wide.names().size();
        return added < 0 ? wide.infer(column) : added == 0 ? Feature.Type.CATEGORY : Feature.Type.NUMBER;
    }

    @Override
    public Feature.Type inferTime(int column) {
        return wide.inferTime(column);
    }

    @Override
    public List<Variety> varieties(List<Integer> columns) {
        return wide.varieties(columns);
    }

    @Override
    public Collection<String> someValues(int column) {
        return wide.someValues(column);
    }

    @Override
    public Optional<String> describeMissing(int column) {
        return column < wide.names().size() ? wide.describeMissing(column) : Optional.empty();
    }

    @Override
    public Optional<Boolean> isZoned(int column) {
        return column < wide.names().size() ? wide.isZoned(column) : Optional.empty();
    }

    @Override
    public SeenOffsets offsets(int column) {
        return wide.offsets(column);
    }

    @Override
    public Map<String, String> reading(List<Field> fields) {
        return wide.reading(splitter(fields, Original.NONE).wideFields());
    }

    @Override
    public CsvFormat csvFormat() {
        CsvFormat format = wide.csvFormat();
        List<String> headings = new ArrayList<>(
                echoed().map(columns -> columns.stream().map(wide.names()::get).toList())
                        .orElse(format.headings()));
        headings.add(Feature.LABEL_NAME);
        return new CsvFormat(headings, format.delimiter(), format.decimalComma());
    }

    @Override
    public String toString() {
        return wide.toString();
    }

    /** For reading these fields of this table. */
    public Splitter splitter(List<Field> fields, Original form) {
        int width = wide.names().size();
        List<Field> wideFields = new ArrayList<>();
        if (form == Original.TEXT) {
            echoed().orElse(List.of())
                    .forEach(column -> wideFields.add(
                            new Field(column, Feature.category(wide.names().get(column)))));
        }
        int echoed = wideFields.size();
        int[] sources = new int[fields.size()];
        for (int at = 0; at < sources.length; at++) {
            int column = fields.get(at).column();
            sources[at] = column < width ? wideFields.size() : column == width ? Splitter.NAME : Splitter.VALUE;
            if (column < width) {
                wideFields.add(fields.get(at));
            }
        }
        if (Arrays.stream(sources).anyMatch(source -> source == Splitter.VALUE)) {
            wideFields.addAll(LabelColumns.require(wide, labels, valueName));
        }
        return new Splitter(wideFields, echoed, sources, labels, csvFormat());
    }

    /** The columns that are written back, unless all are. */
    private Optional<List<Integer>> echoed() {
        return trimmed
                ? Optional.of(LabelColumns.others(wide, labels, valueName))
                        .filter(others -> others.size() < wide.names().size())
                : Optional.empty();
    }

    /** Which cells of a wide row are written back. */
    private int[] keptCells(StructType cells) {
        Set<String> dropped = new HashSet<>(trimmed ? labels : List.of());
        StructField[] fields = cells.fields();
        return IntStream.range(0, fields.length)
                .filter(at -> !dropped.contains(fields[at].name())
                        && !(trimmed && fields[at].name().equals(valueName)))
                .toArray();
    }

    /** This table's rows, given those of the wide one. */
    public SparkRows over(SparkRows rows) {
        return new SparkRows() {
            @Override
            public JavaRDD<Item> read(List<Field> fields, Original form) {
                Splitter splitter = splitter(fields, form);
                JavaRDD<Item> items = rows.read(splitter.wideFields, splitter.echoed > 0 ? Original.NONE : form);
                if (form == Original.CELLS && trimmed) {
                    items = keeping(items, keptCells(rows.cellTypes(splitter.wideFields)));
                }
                return items.flatMap(item -> splitter.split(item).iterator());
            }

            @Override
            public StructType cellTypes(List<Field> fields) {
                StructType cells = rows.cellTypes(splitter(fields, Original.CELLS).wideFields);
                return new StructType(Arrays.stream(keptCells(cells))
                                .mapToObj(at -> cells.fields()[at])
                                .toArray(StructField[]::new))
                        .add(Feature.LABEL_NAME, DataTypes.StringType);
            }
        };
    }

    private static JavaRDD<Item> keeping(JavaRDD<Item> items, int[] cells) {
        return items.map(item -> new Item(
                item.values(),
                item.original() instanceof Row row
                        ? RowFactory.create(
                                Arrays.stream(cells).mapToObj(row::get).toArray())
                        : null));
    }

    /**
     * Makes a row for each label of a wide row.
     *
     * @param wideFields what to read of the wide table; the labels come last, if their values are wanted
     * @param echoed how many of the first of those make up the text that is written back; 0 if that is the whole row
     * @param sources for each field, its place among those, or a mark for an added column
     */
    public record Splitter(List<Field> wideFields, int echoed, int[] sources, List<String> labels, CsvFormat format)
            implements Serializable {
        private static final int NAME = -1;
        private static final int VALUE = -2;

        public List<Item> split(Item row) {
            List<Item> items = new ArrayList<>();
            Object original = echoed == 0
                    ? row.original()
                    : format.join(Arrays.stream(row.values(), 0, echoed)
                            .map(cell -> Objects.toString(cell, ""))
                            .toList());
            for (int label = 0; label < labels.size(); label++) {
                @Nullable Object[] values = new Object[sources.length];
                boolean present = true;
                for (int at = 0; at < sources.length; at++) {
                    int source = sources[at] == VALUE ? wideFields.size() - labels.size() + label : sources[at];
                    values[at] = source == NAME ? labels.get(label) : row.values()[source];
                    present &= sources[at] != VALUE || (values[at] instanceof Double value && !value.isNaN());
                }
                if (present) {
                    items.add(new Item(values, extend(original, labels.get(label))));
                }
            }
            return items;
        }

        private @Nullable Object extend(@Nullable Object original, String label) {
            if (original instanceof Row row) {
                @Nullable Object[] cells = new Object[row.length() + 1];
                Arrays.setAll(cells, at -> at < row.length() ? row.get(at) : label);
                return RowFactory.create(cells);
            }
            return original instanceof String text ? text + format.delimiter() + format.join(List.of(label)) : null;
        }
    }
}
