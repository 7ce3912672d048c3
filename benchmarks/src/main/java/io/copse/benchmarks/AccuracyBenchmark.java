package io.copse.benchmarks;

import io.copse.kernels.likelihood.Distributions;
import io.copse.partitioning.calibration.Scores;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Test-set accuracy of the stage on standardised labels, with any params changed from their defaults. */
final class AccuracyBenchmark {
    private AccuracyBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        GaussianProcessRegressor regressor = new GaussianProcessRegressor();
        List<String> sets = Split.SEVEN;
        for (String argument : arguments.subList(1, arguments.size())) {
            if (argument.contains("=")) {
                assign(regressor, argument);
            } else {
                sets = List.of(argument.split(","));
            }
        }
        try (SparkSession spark = Sessions.local()) {
            System.out.printf(
                    "| Set, expert %s | RMSE | NLL | 95%% coverage | Cells | Fit s |%n", regressor.getExpert());
            System.out.println("|---|---|---|---|---|---|");
            for (String set : sets) {
                try (Split split = Split.named(spark, Path.of(arguments.get(0)), set)) {
                    Stopwatch watch = new Stopwatch();
                    GaussianProcessRegressionModel model =
                            regressor.setInputCols(split.features()).fit(split.train());
                    double fitSeconds = watch.lap();
                    Scores scores = score(model, split);
                    System.out.printf(
                            Locale.ROOT,
                            "| %s | %.4f | %.3f | %.3f | %d | %.1f |%n",
                            set,
                            scores.rmse(),
                            scores.nll(),
                            scores.coverage(),
                            model.summary().cells(),
                            fitSeconds);
                }
            }
        }
    }

    static Scores score(GaussianProcessRegressionModel model, Split split) {
        Scores scores = new Scores(Scores.DEFAULT_LEVEL);
        for (Row row : model.copy(ParamMap.empty())
                .setDistributionCol("distribution")
                .transform(split.scored())
                .select(Split.LABEL, "distribution")
                .collectAsList()) {
            scores.add(Distributions.decode(row.<Vector>getAs(1).toArray()).orElseThrow(), 0, row.getDouble(0), 1);
        }
        return scores;
    }

    /** Sets a param from {@code name=value}; the values of a list are parted by semicolons. */
    static void assign(GaussianProcessRegressor regressor, String assignment) {
        String[] parts = assignment.split("=", 2);
        Param<Object> param = regressor.getParam(parts[0]);
        Object byDefault = regressor.getOrDefault(param);
        regressor.set(
                param,
                byDefault instanceof String
                        ? parts[1]
                        : byDefault instanceof String[] ? parts[1].split(";") : param.jsonDecode(parts[1]));
    }
}
