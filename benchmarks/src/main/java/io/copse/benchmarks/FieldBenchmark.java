package io.copse.benchmarks;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.hypot;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.rand;
import static org.apache.spark.sql.functions.randn;
import static org.apache.spark.sql.functions.sin;

import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The accuracy of {@code spacetime} and {@code lattice}, and what ten times the rows cost them. */
final class FieldBenchmark {
    private static final int BRANIN_SIDE = 100;
    private static final int BRANIN_REPEATS = 20;
    private static final double BRANIN_NOISE = 10;
    private static final double MISSING_SHARE = 0.2;

    private FieldBenchmark() {}

    static void spacetime(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local();
                Split wind = Split.read(spark, Path.of(arguments.get(0)), "irish_wind")) {
            GaussianProcessRegressor regressor =
                    new GaussianProcessRegressor().setTimeCol("date").setSpaceCols("lon", "lat");
            score("irish_wind", regressor, wind.train(), wind.test());
            for (Row station :
                    wind.test().select("station").distinct().sort("station").collectAsList()) {
                Column hidden = col("station").equalTo(station.get(0));
                score(
                        "irish_wind at " + station.get(0) + ", unseen",
                        regressor,
                        wind.train().where(not(hidden)),
                        wind.test().where(hidden));
            }
            // The sides share no factor, so the rows of one time visit every station.
            for (int side : new int[] {3, 14}) {
                int stations = side * (side + 1);
                System.out.println(stations + " stations");
                growth(
                        regressor,
                        rows -> spark.range(rows)
                                .withColumn("date", floor(col("id").divide(stations)))
                                .withColumn("lon", col("id").mod(side + 1))
                                .withColumn("lat", col("id").mod(side))
                                .withColumn(
                                        Split.LABEL,
                                        noisy(sin(col("date").divide(9).plus(col("lon"))))));
            }
        }
    }

    static void lattice(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local();
                Split satellite = Split.read(spark, Path.of(arguments.get(0)), "satellite")) {
            GaussianProcessRegressor regressor =
                    new GaussianProcessRegressor().setExpert("lattice").setSpaceCols("lon", "lat");
            // The square's side is 15.
            Column inDisk =
                    hypot(col("lon").minus(2.5), col("lat").minus(7.5)).lt(15 * Math.sqrt(MISSING_SHARE / Math.PI));
            branin(spark, regressor, "random gaps", col("draw").lt(MISSING_SHARE));
            branin(spark, regressor, "a central disk", inDisk);
            score("satellite", regressor, satellite.train(), satellite.test());
            growth(
                    regressor,
                    rows -> spark.range(rows)
                            .withColumn("lon", col("id").mod(500))
                            .withColumn("lat", floor(col("id").divide(500)))
                            .where(rand(1).gt(MISSING_SHARE))
                            .withColumn(
                                    Split.LABEL,
                                    noisy(sin(col("lon").divide(9))
                                            .multiply(sin(col("lat").divide(7))))));
        }
    }

    private static Column noisy(Column signal) {
        return signal.plus(randn(2).multiply(0.3));
    }

    /** The RMSE against the noiseless function in the gaps, over that function's standard deviation on the grid. */
    private static void branin(SparkSession spark, GaussianProcessRegressor regressor, String gaps, Column isGap) {
        double sum = 0;
        for (int repeat = 0; repeat < BRANIN_REPEATS; repeat++) {
            Dataset<Row> grid = spark.range(0, BRANIN_SIDE * BRANIN_SIDE, 1, 1)
                    .selectExpr("id % 100 * 15D / 99 - 5 AS lon", "id DIV 100 * 15D / 99 AS lat")
                    .withColumn(
                            "truth",
                            expr("pow(lat - 5.1 * lon * lon / (4 * pi() * pi()) + 5 * lon / pi() - 6, 2)"
                                    + " + 10 * (1 - 1 / (8 * pi())) * cos(lon) + 10"))
                    .withColumn("draw", rand(repeat))
                    .withColumn(
                            Split.LABEL,
                            col("truth").plus(randn(BRANIN_REPEATS + repeat).multiply(BRANIN_NOISE)));
            double squaredError = regressor
                    .fit(grid.where(not(isGap)))
                    .transform(grid.where(isGap))
                    .selectExpr("avg(pow(prediction - truth, 2))")
                    .head()
                    .getDouble(0);
            sum += Math.sqrt(
                    squaredError / grid.selectExpr("var_pop(truth)").head().getDouble(0));
        }
        System.out.printf(Locale.ROOT, "Branin, %s: normalised RMSE %.4f%n", gaps, sum / BRANIN_REPEATS);
    }

    private static void score(String name, GaussianProcessRegressor regressor, Dataset<Row> train, Dataset<Row> test) {
        GaussianProcessRegressionModel model = regressor.fit(train);
        Row scores = model.setVarianceCol("variance")
                .transform(test)
                .selectExpr(
                        "sqrt(avg(pow(prediction - label, 2)))",
                        "avg(double(abs(prediction - label) <= 1.96 * sqrt(variance)))")
                .head();
        System.out.printf(
                Locale.ROOT,
                "%s: standardised RMSE %.3f, coverage %.3f, %s%n",
                name,
                scores.getDouble(0),
                scores.getDouble(1),
                model.summary().choices());
        model.unpersist();
    }

    private static void growth(GaussianProcessRegressor regressor, LongFunction<Dataset<Row>> data) {
        Stopwatch watch = new Stopwatch();
        regressor.fit(data.apply(100_000)).unpersist();
        double small = watch.lap();
        regressor.fit(data.apply(1_000_000)).unpersist();
        double large = watch.lap();
        System.out.printf(
                Locale.ROOT, "Size 100,000: %.1f s; 1,000,000: %.1f s; ratio %.1f%n", small, large, large / small);
    }
}
