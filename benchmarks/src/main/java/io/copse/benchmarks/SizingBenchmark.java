package io.copse.benchmarks;

import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What each family costs per row, in time and bytes, on generated rows. */
final class SizingBenchmark {
    private static final int WARM_UP_DIVISOR = 10;

    private static final List<Case> CASES = List.of(
            new Case("tree", 120_000, 11, false),
            new Case("matern", 50_000, 11, false),
            new Case("auto", 50_000, 11, false),
            new Case("additive", 20_000, 11, false),
            new Case("kalman", 200_000, 0, true));

    private SizingBenchmark() {}

    static void run(List<String> experts) throws IOException {
        try (SparkSession spark = Sessions.local()) {
            System.out.println("| Expert | Rows | Features | Fit, core µs a row | Predict, core µs a row"
                    + " | Saved, bytes a row |\n|---|---|---|---|---|---|");
            for (Case sized : CASES) {
                if (experts.isEmpty() || experts.contains(sized.expert)) {
                    Dataset<Row> few = Generated.train(spark, sized.rows / WARM_UP_DIVISOR);
                    predict(sized.regressor().fit(few), few).unpersist();
                    measure(spark, sized);
                }
            }
        }
    }

    private static void measure(SparkSession spark, Case sized) throws IOException {
        Stopwatch watch = new Stopwatch();
        GaussianProcessRegressionModel model = sized.regressor().fit(Generated.train(spark, sized.rows));
        double fit = watch.lap();
        predict(model, Generated.test(spark, sized.rows));
        double predict = watch.lap();
        double coreMicrosPerRow = 1e6 * Sessions.CORES / sized.rows;
        System.out.printf(
                Locale.ROOT,
                "| %s | %,d | %d | %.0f | %.0f | %,d |%n",
                sized.expert,
                sized.rows,
                model.numFeatures(),
                fit * coreMicrosPerRow,
                predict * coreMicrosPerRow,
                Scratch.savedBytes(model) / sized.rows);
        model.unpersist();
    }

    private static GaussianProcessRegressionModel predict(GaussianProcessRegressionModel model, Dataset<Row> rows) {
        model.transform(rows).write().format("noop").mode("overwrite").save();
        return model;
    }

    /** A series takes the first generated column as its time. */
    private record Case(String expert, int rows, int features, boolean isSeries) {
        GaussianProcessRegressor regressor() {
            return new GaussianProcessRegressor()
                    .setExpert(expert)
                    .setInputCols(Arrays.copyOf(Generated.FEATURES, features))
                    .setTimeCol(isSeries ? Generated.FEATURES[0] : "")
                    .setVarianceCol("variance");
        }
    }
}
