package io.copse.benchmarks;

import io.copse.kernels.data.Spread;
import io.copse.partitioning.calibration.Scores;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** The forest, or other experts, trained on a few hundred rows of a set and scored on all the rest. */
final class ForestBenchmark {
    private static final int DRAWS = 5;

    private ForestBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        List<String> experts = arguments.size() > 1 ? arguments.subList(1, arguments.size()) : List.of("forest");
        try (SparkSession spark = Sessions.local()) {
            System.out.println("| Set | Rows | Expert | RMSE | NLL | 95% coverage | Median fit (s) |");
            System.out.println("|---|---|---|---|---|---|---|");
            compare(spark, Path.of(arguments.get(0)), "concrete", 300, experts);
            compare(spark, Path.of(arguments.get(0)), "abalone", 400, experts);
        }
    }

    private static void compare(SparkSession spark, Path dataFolder, String set, int rows, List<String> experts) {
        try (Split whole = Split.read(spark, dataFolder, set)) {
            List<Split> draws = draw(whole, rows);
            for (String expert : experts) {
                GaussianProcessRegressor regressor =
                        new GaussianProcessRegressor().setExpert(expert).setInputCols(whole.features());
                List<Scores> scores = new ArrayList<>();
                List<Double> seconds = new ArrayList<>();
                for (Split draw : draws) {
                    long start = System.nanoTime();
                    var model = regressor.fit(draw.train());
                    seconds.add((System.nanoTime() - start) / 1e9);
                    scores.add(AccuracyBenchmark.score(model, draw));
                }
                Collections.sort(seconds);
                Spread nll = Spread.of(scores.stream().mapToDouble(Scores::nll).toArray());
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %d | %s | %.3f | %.3f ± %.3f | %.3f | %.1f |%n",
                        set,
                        rows,
                        expert,
                        scores.stream().mapToDouble(Scores::rmse).sum() / DRAWS,
                        nll.mean(),
                        nll.deviation(),
                        scores.stream().mapToDouble(Scores::coverage).sum() / DRAWS,
                        seconds.get(DRAWS / 2));
            }
        }
    }

    /** Random splits of all the set's rows, each with labels in units of its own training rows' deviation. */
    private static List<Split> draw(Split whole, int trainingRows) {
        Dataset<Row> all = whole.train().union(whole.test());
        List<Row> sorted = new ArrayList<>(all.collectAsList());
        sorted.sort(Comparator.comparing(Row::toString));
        List<Split> draws = new ArrayList<>();
        for (int draw = 0; draw < DRAWS; draw++) {
            List<Row> rows = new ArrayList<>(sorted);
            Collections.shuffle(rows, new Random(draw));
            List<Row> train = rows.subList(0, trainingRows);
            double deviation = Spread.of(train.stream()
                            .mapToDouble(row -> row.getDouble(row.fieldIndex(Split.LABEL)))
                            .toArray())
                    .deviation();
            draws.add(new Split(
                    whole.name(),
                    rescaled(all, train, deviation),
                    rescaled(all, rows.subList(trainingRows, rows.size()), deviation),
                    whole.features()));
        }
        return draws;
    }

    private static Dataset<Row> rescaled(Dataset<Row> like, List<Row> rows, double deviation) {
        return like.sparkSession()
                .createDataFrame(rows, like.schema())
                .withColumn(Split.LABEL, functions.col(Split.LABEL).divide(deviation));
    }
}
