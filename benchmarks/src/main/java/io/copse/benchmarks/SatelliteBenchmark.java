package io.copse.benchmarks;

import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** One expert on the land temperatures of Heaton and others' competition, scored in degrees as it was. */
final class SatelliteBenchmark {
    private SatelliteBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        Path folder = Path.of(arguments.get(0), "satellite");
        Settings settings = Settings.of(arguments.get(1));
        for (String option : arguments.subList(2, arguments.size())) {
            String[] parts = option.split("=", 2);
            settings =
                    parts[0].equals("kernel") ? settings.withKernel(parts[1]) : settings.withOption(parts[0], parts[1]);
        }
        NumericRows train = NumericRows.readGzippedCsv(folder.resolve("train.csv.gz"));
        NumericRows test = NumericRows.readGzippedCsv(folder.resolve("test.csv.gz"));

        Stopwatch stopwatch = new Stopwatch();
        ResidentModel model = train.fit(settings);
        double fitSeconds = stopwatch.lap();
        Scores scores = test.score(model);
        System.out.printf(
                Locale.ROOT,
                "%s%nTest: RMSE %.3f, CRPS %.3f, 95%% coverage %.3f%nFit %.1f s, scoring on one thread %.1f s%n",
                model.model().summary(),
                scores.rmse(),
                scores.crps(),
                scores.coverage(),
                fitSeconds,
                stopwatch.lap());
    }
}
