package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.table.RawValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** Reads the edges that a stage's param names. */
final class EdgeSource {
    private EdgeSource() {}

    static Edges read(SparkSession spark, String source) {
        if (source.isEmpty()) {
            return Edges.NONE;
        }
        Dataset<Row> table = open(spark, source);
        int[] columns = Edges.columnsAmong(List.of(table.columns()), source);
        List<@Nullable Object[]> rows = new ArrayList<>();
        for (Row row : table.collectAsList()) {
            @Nullable Object[] edge = new Object[columns.length];
            Arrays.setAll(edge, at -> at < 2 ? RawValues.level(row.get(columns[at])) : length(row.get(columns[at])));
            rows.add(edge);
        }
        return Edges.of(rows, source);
    }

    /** A CSV file is read as text, so that a node's name keeps its leading zeros. */
    private static Dataset<Row> open(SparkSession spark, String source) {
        if (source.matches("(?i).*\\.csv(\\.gz)?")) {
            return spark.read().option("header", true).csv(source);
        }
        if (source.matches("(?i).*(/.*|\\.parquet)")) {
            return spark.read().parquet(source);
        }
        if (!source.matches("[\\w.]+") || !spark.catalog().tableExists(source)) {
            throw new InvalidInputException("The param edges is '" + source
                    + "', and there is no such table or view. Name one, or give the path of a CSV or Parquet file.");
        }
        return spark.table(source);
    }

    /** A text that is no number stays as it is, for the refusal to show. */
    private static @Nullable Object length(@Nullable Object value) {
        try {
            return value instanceof String text ? (Object) Double.valueOf(text) : value;
        } catch (NumberFormatException notANumber) {
            return value;
        }
    }
}
