package io.copse.cli.input;

import static io.copse.kernels.Defaults.Sparse.EXAMINED_TEXTS;

import io.copse.cli.input.csv.CsvFormat;
import io.copse.kernels.gp.Batches;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.types.IntegralType;
import org.jspecify.annotations.Nullable;

/**
 * Small Parquet files of plain columns, held in this JVM as Spark would have read them. Whatever is not plain is left to {@link
 * FrameTable}, which so remains the only one to word a refusal.
 */
public final class ParquetTable extends TypedTable implements LocalRows {
    private final String source;
    private final List<ParquetColumn> columns;
    private final List<String> names;

    private ParquetTable(String source, List<ParquetColumn> columns) {
        this.source = source;
        this.columns = columns;
        names = columns.stream().map(column -> column.frame().name()).toList();
    }

    /** Empty unless the files are sound, alike, plain, in no folder named key=value, and unpack to at most so many bytes. */
    public static Optional<ParquetTable> read(Location source, List<InputFile> files, long mostBytes) {
        ParquetLoader loader = new ParquetLoader(mostBytes);
        try {
            for (InputFile file : files) {
                if (!file.keys().isEmpty() || !loader.add(file.location())) {
                    return Optional.empty();
                }
            }
        } catch (IOException | RuntimeException | LinkageError leftToSpark) {
            return Optional.empty();
        }
        return Optional.of(new ParquetTable(source.toString(), loader.columns()));
    }

    @Override
    FrameColumn column(int index) {
        return columns.get(index).frame();
    }

    @Override
    public List<String> names() {
        return names;
    }

    @Override
    public long rows() {
        return columns.get(0).cells().size();
    }

    @Override
    public List<Variety> varieties(List<Integer> indices) {
        return indices.stream()
                .map(index -> new Variety(
                        filled(index).count(),
                        filled(index).distinct().count(),
                        column(index).source().dataType() instanceof IntegralType))
                .toList();
    }

    @Override
    public Collection<String> someValues(int column) {
        return filled(column).limit(EXAMINED_TEXTS).map(String::valueOf).collect(Collectors.toSet());
    }

    @Override
    public Optional<String> firstValue(Field field, Predicate<Object> wanted) {
        return leastOf(
                filled(field.column())
                        .filter(cell -> !(cell instanceof Number number && Double.isNaN(number.doubleValue())))
                        .distinct(),
                field,
                wanted);
    }

    @Override
    public CsvFormat csvFormat() {
        return CsvFormat.standard(names);
    }

    @Override
    public Batches read(List<Field> fields, SparkRows.Original form) {
        fields.stream().filter(Field::isPresent).forEach(this::requireSuitable);
        CsvFormat format = csvFormat();
        return (mostRows, taker) -> {
            for (int start = 0; start < rows(); start += mostRows) {
                int first = start;
                taker.take(
                        (int) Math.min(mostRows, rows() - first),
                        at -> new SparkRows.Item(
                                values(fields, first + at),
                                form == SparkRows.Original.TEXT
                                        ? format.join(columns.stream()
                                                .map(column -> column.text(first + at))
                                                .toList())
                                        : null));
            }
        };
    }

    @Override
    public String toString() {
        return source;
    }

    private @Nullable Object[] values(List<Field> fields, int row) {
        @Nullable Object[] values = new Object[fields.size()];
        for (int at = 0; at < values.length; at++) {
            Field field = fields.get(at);
            if (field.isPresent()) {
                ParquetColumn column = columns.get(field.column());
                values[at] = column.frame().read(column.cells().get(row), field.feature());
            }
        }
        return values;
    }

    private Stream<?> filled(int column) {
        return columns.get(column).cells().stream().filter(Objects::nonNull);
    }
}
