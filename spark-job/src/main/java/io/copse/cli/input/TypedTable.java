package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvRow;
import io.copse.partitioning.table.Feature;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.TimestampNTZType;
import org.apache.spark.sql.types.TimestampType;

/** A table whose columns come with Spark's types, and what follows from those alone. */
abstract sealed class TypedTable implements Table permits FrameTable, ParquetTable {
    abstract FrameColumn column(int index);

    @Override
    public Feature.Type infer(int column) {
        return column(column)
                .type()
                .orElseThrow(() -> new InvalidInputException(
                        describe(column) + ", which cannot be a feature. Leave it out with --exclude."));
    }

    @Override
    public boolean holdsText(int column) {
        return column(column).source().dataType() instanceof StringType;
    }

    @Override
    public Optional<String> describeMissing(int column) {
        return Optional.empty();
    }

    @Override
    public Optional<Boolean> isZoned(int column) {
        DataType type = column(column).source().dataType();
        return type instanceof TimestampType || type instanceof TimestampNTZType
                ? Optional.of(type instanceof TimestampType)
                : Optional.empty();
    }

    /** The {@link #firstValue} among some cells of the field's column. */
    Optional<String> leastOf(Stream<?> cells, Field field, Predicate<Object> wanted) {
        return cells.map(cell -> String.valueOf(column(field.column()).read(cell, field.feature())))
                .filter(wanted)
                .min(Comparator.naturalOrder())
                .map(value -> "'" + CsvRow.excerpt(value) + "'");
    }

    FrameColumn requireSuitable(Field field) {
        FrameColumn column = column(field.column());
        if (!column.canBe(field.feature().type())) {
            throw new InvalidInputException(describe(field.column()) + ", and a "
                    + field.feature().type().name().toLowerCase(Locale.ROOT) + " is needed. Cast it first.");
        }
        return column;
    }

    private String describe(int column) {
        return "Column '" + names().get(column) + "' of " + this + " has type "
                + column(column).source().dataType().simpleString();
    }
}
