package io.copse.benchmarks;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.randn;
import static org.apache.spark.sql.functions.sin;

import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** How the time of a whole fit on Spark grows with the length of one series, and with the number of series. */
final class SeriesBenchmark {
    private static final int ROWS_PER_SERIES = 500;
    private static final int GROWTH = 10;

    private SeriesBenchmark() {}

    /** Uneven times, with a season of 24 and a slow wave. */
    static void oneSeries(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local()) {
            compare(
                    "points",
                    1_000_000,
                    regressor(arguments),
                    points -> spark.range(0, points, 1, Sessions.CORES)
                            .withColumn("t", col("id").plus(rand(1)))
                            .withColumn(
                                    "y",
                                    sin(col("t").multiply(2 * Math.PI / 24))
                                            .plus(sin(col("t").divide(5000)))
                                            .plus(randn(2).multiply(0.3)))
                            .select("t", "y"));
        }
    }

    /** Each series has a season of 7 and a slow wave, in phases of its own. */
    static void manySeries(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local()) {
            compare(
                    "series",
                    1000,
                    regressor(arguments).setSeriesCol("key"),
                    series -> spark.range(0, series * ROWS_PER_SERIES, 1, Sessions.CORES)
                            .withColumn("key", col("id").divide(ROWS_PER_SERIES).cast("long"))
                            .withColumn("t", col("id").mod(ROWS_PER_SERIES))
                            .withColumn(
                                    "y",
                                    sin(col("id").multiply(2 * Math.PI / 7))
                                            .plus(sin(col("id").divide(40)))
                                            .plus(randn(2).multiply(0.3)))
                            .select("key", "t", "y"));
        }
    }

    private static GaussianProcessRegressor regressor(List<String> arguments) {
        return new GaussianProcessRegressor()
                .setExpert("kalman")
                .setKernel(String.join(" ", arguments))
                .setTimeCol("t")
                .setLabelCol("y");
    }

    private static void compare(
            String unit, long size, GaussianProcessRegressor regressor, LongFunction<Dataset<Row>> data) {
        // A smaller fit first, so that neither time includes Spark's start or the compiler's warm-up.
        regressor.fit(data.apply(size / 4)).unpersist();
        double small = seconds(unit, size, regressor, data);
        double large = seconds(unit, GROWTH * size, regressor, data);
        System.out.printf(
                Locale.ROOT,
                "Ratio %.1f, in a heap of %,d MB%n",
                large / small,
                Runtime.getRuntime().maxMemory() >> 20);
    }

    private static double seconds(
            String unit, long size, GaussianProcessRegressor regressor, LongFunction<Dataset<Row>> data) {
        long began = System.nanoTime();
        GaussianProcessRegressionModel model = regressor.fit(data.apply(size));
        double seconds = (System.nanoTime() - began) / 1e9;
        System.out.printf(
                Locale.ROOT,
                "%,d %s: %.1f s, RMSE of past forecasts %.3f, %s%n",
                size,
                unit,
                seconds,
                model.summary().leaveOneOutRmse(),
                model.summary().choices());
        model.unpersist();
        return seconds;
    }
}
