package io.copse.benchmarks;

import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import io.copse.spark.ProbabilisticRegressionEvaluator;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/**
 * Trains the default expert on generated rows with executors of one core and 4 GB, each its own JVM; then saves the model,
 * loads it, and predicts a tenth as many new rows. {@code COPSE_JAVA_OPTS} sets the driver's heap.
 */
final class ScaleBenchmark {
    private static final int EXECUTOR_MEGABYTES = 4096;

    private static final int WARM_UP_ROWS = 100_000;

    private ScaleBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        int executors = Integer.parseInt(arguments.get(0));
        GaussianProcessRegressor regressor =
                new GaussianProcessRegressor().setInputCols(Generated.FEATURES).setVarianceCol("variance");
        try (SparkSession spark =
                Sessions.cluster(executors, EXECUTOR_MEGABYTES).getOrCreate()) {
            evaluate(regressor.fit(Generated.train(spark, WARM_UP_ROWS)), spark, WARM_UP_ROWS / 10);
            System.out.printf(
                    "Executors: %d; driver heap: %d MB%n",
                    executors, Runtime.getRuntime().maxMemory() >> 20);
            System.out.println("| Rows | Fit s | Save and load s | Predict s | Total s | Model MB | NLL |");
            System.out.println("|---|---|---|---|---|---|---|");
            for (String rows : arguments.subList(1, arguments.size())) {
                measure(regressor, spark, Long.parseLong(rows));
            }
        }
    }

    private static void measure(GaussianProcessRegressor regressor, SparkSession spark, long rows) throws IOException {
        try (Scratch folder = Scratch.create()) {
            Stopwatch watch = new Stopwatch();
            GaussianProcessRegressionModel fitted = regressor.fit(Generated.train(spark, rows));
            double fit = watch.lap();
            fitted.save(folder.path().toString());
            fitted.unpersist();
            GaussianProcessRegressionModel loaded =
                    GaussianProcessRegressionModel.load(folder.path().toString());
            double store = watch.lap();
            double nll = evaluate(loaded, spark, rows / 10);
            double predict = watch.lap();
            loaded.unpersist();
            System.out.printf(
                    Locale.ROOT,
                    "| %,d | %.1f | %.1f | %.1f | %.1f | %,d | %.3f |%n",
                    rows,
                    fit,
                    store,
                    predict,
                    fit + store + predict,
                    folder.bytes() >> 20,
                    nll);
        }
    }

    private static double evaluate(GaussianProcessRegressionModel model, SparkSession spark, long rows) {
        return new ProbabilisticRegressionEvaluator().evaluate(model.transform(Generated.test(spark, rows)));
    }
}
