package io.copse.benchmarks;

import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.sql.SparkSession;

/** Trains the default expert on {@link Steps}, with executor JVMs of one core and with Spark's default limits. */
final class StepsBenchmark {
    private static final int EXECUTOR_MEGABYTES = 8192;
    private static final long FIRST_TEST_ROW = 1L << 40;
    private static final int TEST_ROWS = 20_000;

    private StepsBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        int executors = Integer.parseInt(arguments.get(0));
        try (SparkSession spark = Sessions.cluster(executors, EXECUTOR_MEGABYTES)
                .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .getOrCreate()) {

            System.out.printf(
                    "Executors: %d; driver heap: %d MB%n",
                    executors, Runtime.getRuntime().maxMemory() >> 20);
            System.out.println(
                    "| Rows | RMSE against the true function | Fit s | " + TaskTime.HEADINGS + " | Boosting |");
            System.out.println("|---|---|---|---|---|---|---|---|");
            for (String count : arguments.subList(1, arguments.size())) {
                TaskTime tasks = new TaskTime();
                spark.sparkContext().addSparkListener(tasks);
                Stopwatch watch = new Stopwatch();
                GaussianProcessRegressionModel model =
                        new GaussianProcessRegressor().fit(Steps.rows(spark, 0, Long.parseLong(count)));
                double fit = watch.lap();
                String spent = tasks.describe(fit);
                spark.sparkContext().removeSparkListener(tasks);
                double error = new RegressionEvaluator()
                        .setLabelCol(Steps.TRUTH)
                        .evaluate(model.transform(Steps.rows(spark, FIRST_TEST_ROW, TEST_ROWS)));
                System.out.printf(
                        Locale.ROOT,
                        "| %,d | %.3f | %.0f | %s | %s |%n",
                        Long.parseLong(count),
                        error,
                        fit,
                        spent,
                        model.summary().choices().get("boosting"));
                model.unpersist();
            }
        }
    }
}
