package io.copse.benchmarks;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.specialist.compact.CompactGp;
import io.copse.kernels.specialist.compact.CompactKernel;
import io.copse.kernels.specialist.compact.VarianceMethod;
import io.copse.kernels.specialist.shared.neighbours.Landmarks;
import java.util.Locale;
import java.util.SplittableRandom;
import org.apache.commons.math3.util.MathArrays;

/** The time and the error of each variance method, for one expert on uniform points in the unit square. */
final class CompactBenchmark {
    private static final int ROWS = 18_000;
    private static final int QUERIES = 2000;

    /** The family's defaults. */
    private static final int NEIGHBOURS = 48;

    private static final int INDUCING = 64;

    /** A method is repeated for this long to warm it up, and then for as long to time it. */
    private static final double SECONDS = 0.5;

    private CompactBenchmark() {}

    static void run() {
        SplittableRandom random = new SplittableRandom(1);
        Points points = new Points(random.doubles(2 * ROWS).toArray(), ROWS, 2);
        Points queries = new Points(random.doubles(2 * QUERIES).toArray(), QUERIES, 2);
        CompactKernel kernel = new CompactKernel(1, Math.sqrt(NEIGHBOURS / (Math.PI * ROWS)), 1, 0.2, 0.1);
        Stopwatch stopwatch = new Stopwatch();
        // A variance does not depend on the labels.
        CompactGp gp =
                CompactGp.of(kernel, Landmarks.among(points, INDUCING), Rows.unweighted(points, new double[ROWS]));
        System.out.printf(Locale.ROOT, "Solved %,d rows in %.1f s.%n", ROWS, stopwatch.lap());

        System.out.println("| Method | Tolerance | Largest error, in noise variances | ms per query | Speed-up |");
        System.out.println("|---|---|---|---|---|");
        double[] exact = gp.using(VarianceMethod.DIRECT, 0).predict(queries).variance();
        Table table = new Table(gp, queries, exact, secondsPerQuery(gp.using(VarianceMethod.DIRECT, 0), queries));
        System.out.printf(Locale.ROOT, "| direct | 0 | 0 | %.3f | 1 |%n", 1000 * table.directSeconds);
        table.print(VarianceMethod.HYBRID, 0);
        table.print(VarianceMethod.TREE, 0.001);
        table.print(VarianceMethod.TREE, 0.1);
    }

    private static double secondsPerQuery(CompactGp gp, Points queries) {
        Stopwatch stopwatch = new Stopwatch();
        double seconds = 0;
        long answered = 0;
        while (seconds < SECONDS) {
            answered += gp.predict(queries).mean().length;
            seconds += stopwatch.lap();
        }
        return seconds / answered;
    }

    private record Table(CompactGp gp, Points queries, double[] exact, double directSeconds) {
        void print(VarianceMethod method, double tolerance) {
            CompactGp fast = gp.using(method, tolerance);
            double error = MathArrays.distanceInf(fast.predict(queries).variance(), exact) / gp.noiseVariance();
            secondsPerQuery(fast, queries);
            double seconds = secondsPerQuery(fast, queries);
            System.out.printf(
                    Locale.ROOT,
                    "| %s | %s | %.1e | %.3f | %.0f |%n",
                    method,
                    tolerance,
                    error,
                    1000 * seconds,
                    directSeconds / seconds);
        }
    }
}
