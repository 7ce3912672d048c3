package io.copse.benchmarks;

import static io.copse.benchmarks.NumericRows.noted;

import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.exactmatern.FastProduct;
import io.copse.kernels.specialist.exactmatern.ProductMatern;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;

/** The cost and error of the fast product, and the two-dimensional simulation of Langrené, Warin and Gruet. */
final class ExactMaternBenchmark {
    private static final double LENGTH = 0.1054;
    private static final int SIMULATED_ROWS = 20_000;
    private static final int DRAWS = 3;

    /** Sites are drawn from a lattice with this many lines each way, on which the field can be simulated exactly. */
    private static final int LATTICE = 4000;

    private static final int[] PRODUCT_ROWS = {10_000, 40_000, 160_000, 640_000};
    private static final int CHECKED_ENTRIES = 20;
    private static final int REPEATS = 3;

    private ExactMaternBenchmark() {}

    static void run() {
        System.out.println("| Rows | One product, ms | ns per n log2 n | Largest error |");
        System.out.println("|---|---|---|---|");
        timeProduct(PRODUCT_ROWS[1]);
        for (int rows : PRODUCT_ROWS) {
            System.out.println(timeProduct(rows));
        }
        Settings settings = Settings.of("exact-matern").withKernel("matern12").withOption("lengths", "shared");
        System.out.printf("%n| Draw | Scale (1) | Length (%s) | Noise deviation (1) | Fit, s |%n", LENGTH);
        System.out.println("|---|---|---|---|---|");
        for (int draw = 1; draw <= DRAWS; draw++) {
            NumericRows rows = simulate(new SplittableRandom(draw));
            Stopwatch stopwatch = new Stopwatch();
            ResidentModel model = rows.fit(settings);
            System.out.printf(
                    Locale.ROOT,
                    "| %d | %.3f | %.4f | %.3f | %.1f |%n",
                    draw,
                    Math.sqrt(noted(model, "signal variance")[0]),
                    noted(model, "length scales")[0],
                    Math.sqrt(noted(model, "noise variance")[0]),
                    stopwatch.lap());
        }
    }

    private static String timeProduct(int rows) {
        SplittableRandom random = new SplittableRandom(rows);
        Points points = new Points(random.doubles(2L * rows).toArray(), rows, 2);
        Matrix weights = new Matrix(random.doubles(rows, -1, 1).toArray(), 1, rows);
        ProductMatern kernel = new ProductMatern(0, 1, new double[] {LENGTH, LENGTH}, 1);
        FastProduct product = new FastProduct(points);
        Matrix sums = weights;
        double seconds = Double.POSITIVE_INFINITY;
        for (int repeat = 0; repeat < REPEATS; repeat++) {
            Stopwatch stopwatch = new Stopwatch();
            sums = product.times(kernel, weights);
            seconds = Math.min(seconds, stopwatch.lap());
        }
        double error = 0;
        for (int target = 0; target < CHECKED_ENTRIES; target++) {
            error = Math.max(error, Math.abs(sums.get(0, target) - directSum(points, weights, target)));
        }
        double perUnit = 1e9 * seconds / (rows * Math.log(rows) / Math.log(2));
        return String.format(Locale.ROOT, "| %,d | %.0f | %.0f | %.0e |", rows, 1000 * seconds, perUnit, error);
    }

    private static double directSum(Points points, Matrix weights, int target) {
        double sum = 0;
        for (int source = 0; source < points.count(); source++) {
            double distance = Math.abs(points.get(source, 0) - points.get(target, 0))
                    + Math.abs(points.get(source, 1) - points.get(target, 1));
            sum += weights.get(0, source) * Math.exp(-distance / LENGTH);
        }
        return sum;
    }

    /** On a lattice the field is autoregressive along each axis, with innovations that are so along the other. */
    private static NumericRows simulate(SplittableRandom random) {
        double kept = Math.exp(-1.0 / LATTICE / LENGTH);
        double fresh = Math.sqrt(1 - kept * kept);
        double[] field = new double[LATTICE];
        List<double[]> rows = new ArrayList<>();
        for (int x = 0; x < LATTICE; x++) {
            double innovation = random.nextGaussian();
            for (int z = 0; z < LATTICE; z++) {
                innovation = kept * innovation + fresh * random.nextGaussian();
                field[z] = x == 0 ? innovation : kept * field[z] + fresh * innovation;
                int sitesLeft = (LATTICE - x) * LATTICE - z;
                if (random.nextInt(sitesLeft) < SIMULATED_ROWS - rows.size()) {
                    rows.add(new double[] {(double) x / LATTICE, (double) z / LATTICE, field[z] + random.nextGaussian()
                    });
                }
            }
        }
        return new NumericRows(rows);
    }
}
