package io.copse.benchmarks;

import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Backends;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/**
 * Fits Matérn experts to generated rows on one thread, without Spark, and predicts a tenth as many. It reports that
 * thread's CPU time, and the share of it that a sampling profiler finds in BLAS and in the vectorised kernel loops.
 */
final class DenseBenchmark {
    private static final int WARM_UP_ROWS = 5_000;
    private static final Columns COLUMNS =
            new Columns(Arrays.stream(Generated.FEATURES).map(Feature::number).toList(), Split.LABEL, "", false);

    private DenseBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        fit(rows(WARM_UP_ROWS)).predict(queries(WARM_UP_ROWS / 10));
        System.out.println("Dense algebra: " + Backends.name());
        System.out.println("| Rows | Fit s | Predict s | In BLAS | In kernel loops |");
        System.out.println("|---|---|---|---|---|");
        for (String argument : arguments) {
            int count = Integer.parseInt(argument);
            List<RawBlock> rows = rows(count);
            Points queries = queries(count / 10);
            try (StackSampler sampler = StackSampler.ofThisThread()) {
                double start = cpuSeconds();
                ResidentModel model = fit(rows);
                double fitted = cpuSeconds();
                model.predict(queries);
                double predicted = cpuSeconds();
                List<String> classes = sampler.finish();
                System.out.printf(
                        Locale.ROOT,
                        "| %,d | %.1f | %.1f | %.0f%% | %.0f%% |%n",
                        count,
                        fitted - start,
                        predicted - fitted,
                        percentIn(classes, "org.bytedeco.openblas."),
                        percentIn(classes, "io.copse.kernels.covariance.Loops"));
            }
        }
    }

    private static ResidentModel fit(List<RawBlock> rows) {
        LocalEngine engine = new LocalEngine(1);
        return new Trainer(Settings.of("matern"))
                .train(COLUMNS, engine.distribute(rows), engine)
                .collect();
    }

    /** The function of {@link Generated}. */
    private static List<RawBlock> rows(int count) {
        SplittableRandom random = new SplittableRandom(1);
        List<RawBlock> blocks = new ArrayList<>();
        for (int row = 0; row < count; ) {
            BlockBuilder block = new BlockBuilder(COLUMNS);
            for (; row < count && block.hasRoom(); row++) {
                double[] x = random.doubles(Generated.FEATURES.length).toArray();
                for (int feature = 0; feature < x.length; feature++) {
                    block.setNumber(feature, x[feature]);
                }
                double signal =
                        10 * Math.sin(Math.PI * x[0] * x[1]) + 20 * Math.pow(x[2] - 0.5, 2) + 10 * x[3] + 5 * x[4];
                block.endRow(signal + random.nextGaussian(), 1);
            }
            blocks.add(block.build());
        }
        return blocks;
    }

    private static Points queries(int count) {
        int features = Generated.FEATURES.length;
        return new Points(
                new SplittableRandom(2).doubles((long) count * features).toArray(), count, features);
    }

    private static double percentIn(List<String> classes, String prefix) {
        return 100.0 * classes.stream().filter(name -> name.startsWith(prefix)).count() / classes.size();
    }

    private static double cpuSeconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }
}
