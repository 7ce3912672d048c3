package io.copse.benchmarks;

import io.copse.partitioning.calibration.Scores;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.SparkSession;

/** The experts for plain tables, with their defaults, on a small table, a smooth function and a map. */
final class ExpertsBenchmark {
    private static final List<Contest> CONTESTS = List.of(
            new Contest("concrete", List.of(), List.of("auto", "tree", "matern", "additive", "forest", "multiscale")),
            new Contest("kin8nm", List.of(), List.of("auto", "tree", "matern", "additive", "multiscale")),
            new Contest(
                    "california_housing",
                    List.of("longitude", "latitude"),
                    List.of("auto", "tree", "matern", "hierarchical", "compact", "exact-matern")));

    private ExpertsBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        try (SparkSession spark = Sessions.local()) {
            // So that the first expert does not pay for loading Spark's classes.
            new GaussianProcessRegressor().setInputCols(Generated.FEATURES).fit(Generated.train(spark, 2000));
            System.out.println("| Set | Expert | RMSE | NLL | Coverage | Fit s | Predict s | Saved, bytes a row |");
            System.out.println("|---|---|---|---|---|---|---|---|");
            for (Contest contest : CONTESTS) {
                try (Split split = Split.named(spark, Path.of(arguments.get(0)), contest.set)) {
                    for (String expert : contest.experts) {
                        measure(split, contest.features, expert);
                    }
                }
            }
        }
    }

    private static void measure(Split split, List<String> features, String expert) throws IOException {
        Stopwatch watch = new Stopwatch();
        GaussianProcessRegressionModel model = new GaussianProcessRegressor()
                .setExpert(expert)
                .setLikelihood("gaussian")
                .setInputCols(features.isEmpty() ? split.features() : features.toArray(String[]::new))
                .fit(split.train());
        double fit = watch.lap();
        Scores scores = AccuracyBenchmark.score(model, split);
        System.out.printf(
                Locale.ROOT,
                "| %s | `%s` | %.3f | %.3f | %.3f | %.1f | %.1f | %,d |%n",
                split.name(),
                expert,
                scores.rmse(),
                scores.nll(),
                scores.coverage(),
                fit,
                watch.lap(),
                Scratch.savedBytes(model) / model.summary().rows());
    }

    /** No features means all of them. */
    private record Contest(String set, List<String> features, List<String> experts) {}
}
