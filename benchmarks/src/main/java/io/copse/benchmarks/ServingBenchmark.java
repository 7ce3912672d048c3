package io.copse.benchmarks;

import io.copse.scorer.Scorer;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** One row at a time on a tree model of protein: the scorer beside a Spark job, both warm, by median. */
final class ServingBenchmark {
    private static final int JOBS = 30;
    private static final int SCORER_CALLS = 50_000;

    private ServingBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local();
                Split split = Split.named(spark, Path.of(arguments.get(0)), "protein");
                Scratch folder = Scratch.create()) {
            GaussianProcessRegressionModel model = new GaussianProcessRegressor()
                    .setExpert("tree")
                    .setInputCols(split.features())
                    .setVarianceCol("variance")
                    .fit(split.train());
            model.save(folder.path().toString());
            Scorer scorer = Scorer.load(folder.path());
            List<Row> rows = split.test().collectAsList();
            List<Map<String, Object>> named = rows.stream()
                    .map(row -> Arrays.stream(split.features())
                            .collect(Collectors.toMap(name -> name, name -> row.get(row.fieldIndex(name)))))
                    .toList();
            double job = medianSeconds(
                    JOBS,
                    call -> model.transform(spark.createDataFrame(
                                    List.of(rows.get(call)), split.test().schema()))
                            .collectAsList());
            double direct = medianSeconds(SCORER_CALLS, call -> scorer.predict(named.get(call % named.size())));
            System.out.printf(
                    Locale.ROOT,
                    "Scorer: %.1f microseconds a row. One-row Spark job: %.1f ms. Ratio: 1 to %,.0f.%n",
                    1e6 * direct,
                    1e3 * job,
                    job / direct);
        }
    }

    /** Calls twice as often as asked, and keeps the later half. */
    private static double medianSeconds(int calls, IntConsumer call) {
        double[] seconds = new double[2 * calls];
        for (int index = 0; index < seconds.length; index++) {
            Stopwatch watch = new Stopwatch();
            call.accept(index);
            seconds[index] = watch.lap();
        }
        Arrays.sort(seconds, calls, seconds.length);
        return seconds[calls + calls / 2];
    }
}
