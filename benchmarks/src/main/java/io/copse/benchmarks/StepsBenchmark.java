package io.copse.benchmarks;

import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.evaluation.RegressionEvaluator;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerJobEnd;
import org.apache.spark.scheduler.SparkListenerJobStart;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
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
            TaskTime tasks = new TaskTime();
            spark.sparkContext().addSparkListener(tasks);
            System.out.printf(
                    "Executors: %d; driver heap: %d MB%n",
                    executors, Runtime.getRuntime().maxMemory() >> 20);
            System.out.println(
                    "| Rows | RMSE against the true function | Fit s | In tasks, core s | Outside jobs s | Jobs | Boosting |");
            System.out.println("|---|---|---|---|---|---|---|");
            for (String count : arguments.subList(1, arguments.size())) {
                tasks.reset();
                Stopwatch watch = new Stopwatch();
                GaussianProcessRegressionModel model =
                        new GaussianProcessRegressor().fit(Steps.rows(spark, 0, Long.parseLong(count)));
                double fit = watch.lap();
                String spent = tasks.describe(fit);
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

    /** A fit runs one job at a time, so the time outside jobs is the driver's own. */
    private static final class TaskTime extends SparkListener {
        private long taskMillis;
        private long jobMillis;
        private int jobs;

        synchronized void reset() {
            taskMillis = 0;
            jobMillis = 0;
            jobs = 0;
        }

        synchronized String describe(double seconds) {
            return String.format(Locale.ROOT, "%.0f | %.0f | %d", taskMillis / 1e3, seconds - jobMillis / 1e3, jobs);
        }

        @Override
        public synchronized void onTaskEnd(SparkListenerTaskEnd task) {
            taskMillis += task.taskInfo().duration();
        }

        @Override
        public synchronized void onJobStart(SparkListenerJobStart job) {
            jobs++;
            jobMillis -= job.time();
        }

        @Override
        public synchronized void onJobEnd(SparkListenerJobEnd job) {
            jobMillis += job.time();
        }
    }
}
