package io.copse.benchmarks;

import static org.apache.spark.sql.functions.expr;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Any number of rows with 11 uniform features, five of which matter: the test function of Friedman, "Multivariate
 * Adaptive Regression Splines" (1991), with its unit noise, scaled to a variance of about 1. The best RMSE is 0.2.
 */
final class Generated {
    static final String[] FEATURES =
            IntStream.range(0, 11).mapToObj(feature -> "x" + feature).toArray(String[]::new);

    private static final long ROWS_PER_PARTITION = 500_000;

    /** Test rows take their numbers from here on, so that they are never training rows. */
    private static final long FIRST_TEST_ROW = 1L << 40;

    private Generated() {}

    static Dataset<Row> train(SparkSession spark, long rows) {
        return rows(spark, 0, rows);
    }

    static Dataset<Row> test(SparkSession spark, long rows) {
        return rows(spark, FIRST_TEST_ROW, rows);
    }

    /** Values are hashes of the row's number, so they do not depend on the partitions. */
    private static Dataset<Row> rows(SparkSession spark, long first, long count) {
        int partitions = Sessions.CORES * (int) (1 + count / (Sessions.CORES * ROWS_PER_PARTITION));
        String noise = "sqrt(-2 * ln(" + uniform("radius") + ")) * cos(2 * pi() * " + uniform("angle") + ")";
        Stream<Column> features =
                Arrays.stream(FEATURES).map(name -> expr(uniform(name)).as(name));
        return spark.range(first, first + count, 1, partitions)
                .select(Stream.concat(features, Stream.of(expr(noise).as("noise")))
                        .toArray(Column[]::new))
                .withColumn(
                        Split.LABEL,
                        expr(
                                "(10 * sin(pi() * x0 * x1) + 20 * pow(x2 - 0.5D, 2) + 10 * x3 + 5 * x4 + noise - 14.4D) / 5"))
                .drop("noise");
    }

    private static String uniform(String stream) {
        return "((shiftrightunsigned(xxhash64(id, '" + stream + "'), 11) + 0.5D) / pow(2, 53))";
    }
}
