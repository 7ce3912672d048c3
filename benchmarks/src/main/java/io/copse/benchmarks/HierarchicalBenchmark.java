package io.copse.benchmarks;

import static io.copse.benchmarks.NumericRows.noted;

import io.copse.kernels.data.Indices;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;

/** Chen and Stein's test function on half the sites of a 100 x 100 grid, fitted with their 125 landmarks. */
final class HierarchicalBenchmark {
    private static final int SIDE = 100;
    private static final double NOISE_DEVIATION = 0.1;
    private static final int DRAWS = 3;

    private HierarchicalBenchmark() {}

    static void run() {
        Settings settings = Settings.of("hierarchical")
                .withKernel("rbf")
                .withOption("lengths", "shared")
                .withOption("landmarks", "125");
        System.out.println("| Draw | log10 signal variance | Length scale | log10 noise variance | Fit, s |");
        System.out.println("|---|---|---|---|---|");
        for (int draw = 1; draw <= DRAWS; draw++) {
            NumericRows rows = halfTheGrid(new SplittableRandom(draw));
            Stopwatch stopwatch = new Stopwatch();
            ResidentModel model = rows.fit(settings);
            System.out.printf(
                    Locale.ROOT,
                    "| %d | %.3f | %.4f | %.3f | %.1f |%n",
                    draw,
                    Math.log10(noted(model, "signal variance")[0]),
                    noted(model, "length scales")[0],
                    Math.log10(noted(model, "noise variance")[0]),
                    stopwatch.lap());
        }
    }

    private static NumericRows halfTheGrid(SplittableRandom random) {
        return new NumericRows(Arrays.stream(Indices.sample(SIDE * SIDE, SIDE * SIDE / 2, random))
                .mapToObj(site -> {
                    double x = (site % SIDE) / (SIDE - 1.0);
                    double z = Math.floorDiv(site, SIDE) / (SIDE - 1.0);
                    double value = Math.exp(1.4 * x)
                            * Math.cos(3.5 * Math.PI * x)
                            * (Math.sin(2 * Math.PI * z) + 0.2 * Math.sin(8 * Math.PI * z));
                    return new double[] {x, z, value + NOISE_DEVIATION * random.nextGaussian()};
                })
                .toList());
    }
}
