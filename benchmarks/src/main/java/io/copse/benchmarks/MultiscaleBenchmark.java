package io.copse.benchmarks;

import io.copse.partitioning.calibration.Scores;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.GaussianProcessRegressor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.apache.commons.io.FileUtils;
import org.apache.spark.sql.SparkSession;

/** Free widths against tied ones, which is FITC, on kin40k with the same basis size and the same search. */
final class MultiscaleBenchmark {
    private MultiscaleBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        String basis = arguments.size() > 1 ? arguments.get(1) : "50";
        try (SparkSession spark = Sessions.local();
                Split split = Split.read(spark, Path.of(arguments.get(0)), "kin40k")) {
            System.out.println("| Widths | Basis | RMSE | NLL | 95% coverage | Fit (s) | Saved (kB) |");
            System.out.println("|---|---|---|---|---|---|---|");
            for (String widths : List.of("tied", "free")) {
                long start = System.nanoTime();
                GaussianProcessRegressionModel model = new GaussianProcessRegressor()
                        .setExpert("multiscale")
                        .setExpertOptions(new String[] {"basis=" + basis, "widths=" + widths})
                        .setInputCols(split.features())
                        .fit(split.train());
                double seconds = (System.nanoTime() - start) / 1e9;
                Scores scores = AccuracyBenchmark.score(model, split);
                System.out.printf(
                        Locale.ROOT,
                        "| %s | %s | %.4f | %.3f | %.3f | %.0f | %.0f |%n",
                        widths,
                        basis,
                        scores.rmse(),
                        scores.nll(),
                        scores.coverage(),
                        seconds,
                        savedBytes(model) / 1e3);
            }
        }
    }

    private static long savedBytes(GaussianProcessRegressionModel model) throws IOException {
        Path scratch = Files.createTempDirectory("copse-multiscale");
        try {
            model.write().save(scratch.resolve("model").toUri().toString());
            return FileUtils.sizeOfDirectory(scratch.toFile());
        } finally {
            FileUtils.deleteDirectory(scratch.toFile());
        }
    }
}
