package io.copse.kernels.specialist.leg;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.optimize.Objective;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;

/** Shows what a rank can express, by matching a known kernel. The paper matches spectra; we match by least squares. */
public final class KernelMatch {
    private static final int LAGS = 120;

    private static final double START_SPREAD = 0.5;

    private KernelMatch() {}

    /** For a kernel whose variance and length are about 1, at lags up to the reach. */
    public static LegModel of(DoubleUnaryOperator target, double reach, int rank, int starts, int evaluations) {
        // Denser near zero, where kernels change fastest.
        double[] lags = Vectors.of(LAGS, at -> reach * Math.pow((double) at / (LAGS - 1), 1.5));
        double[] values = Arrays.stream(lags).map(target).toArray();
        Objective distance =
                (point, gradient) -> new LegModel(new LegKernel(rank, 1, point)).distance(lags, values, gradient);
        Minimum best = new Minimum(new double[0], Double.POSITIVE_INFINITY, 0);
        for (int seed = 0; seed < starts; seed++) {
            double[] start = new SplittableRandom(seed)
                    .doubles(rank * (rank + 1L) + 1, -START_SPREAD, START_SPREAD)
                    .toArray();
            Minimum found = Lbfgs.minimize(distance, start, evaluations, 0);
            best = found.value() < best.value() ? found : best;
        }
        return new LegModel(new LegKernel(rank, 1, best.point()));
    }
}
