package io.copse.spark;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.settings.Edges;
import io.copse.spark.runtime.HadoopLocation;
import io.copse.spark.runtime.LoggedFormat;
import io.copse.training.EdgeTable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Reads the edges that a stage's param names. */
final class EdgeSource {
    private EdgeSource() {}

    static Edges read(SparkSession spark, String source) {
        if (source.isEmpty()) {
            return Edges.NONE;
        }
        Dataset<Row> table = open(spark, source);
        List<Row> rows = table.collectAsList();
        return EdgeTable.read(
                List.of(table.columns()),
                rows.size(),
                (row, column) -> rows.get(row).get(column),
                source);
    }

    /** A CSV file is read as text, so that a node's name keeps its leading zeros. */
    private static Dataset<Row> open(SparkSession spark, String source) {
        if (source.matches("(?i).*\\.csv(\\.gz)?")) {
            return spark.read().option("header", true).csv(source);
        }
        if (source.matches("(?i).*(/.*|\\.parquet)")) {
            try {
                Location folder = HadoopLocation.of(source, spark);
                return LoggedFormat.of(folder)
                        .map(format -> format.read(() -> spark, folder))
                        .orElseGet(() -> spark.read().parquet(source));
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
        if (!source.matches("[\\w.]+") || !spark.catalog().tableExists(source)) {
            throw new InvalidInputException("The param edges is '" + source
                    + "', and there is no such table or view. Name one, or give the path of a CSV or Parquet file.");
        }
        return spark.table(source);
    }
}
