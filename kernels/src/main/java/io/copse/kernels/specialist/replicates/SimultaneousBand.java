package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Normal;
import java.util.Arrays;

/**
 * How wide a band must be to hold a whole Gaussian curve. The paper's bands hold each time by itself. This is the bound of Efron (1997,
 * "The length heuristic for simultaneous hypothesis tests"), which needs only the correlations of neighbours and errs on the wide side.
 */
public final class SimultaneousBand {
    private static final double MISSED = 0.05;
    private static final int BISECTIONS = 40;
    private static final double WIDEST = 8;

    private SimultaneousBand() {}

    /** The factor on the variances by which the 95% intervals hold all the times at once. */
    public static double varianceFactor(double[] variances, double[] covariancesWithNext) {
        double[] angles = Vectors.of(
                covariancesWithNext.length,
                at -> Math.acos(Math.min(
                        1,
                        (Math.abs(covariancesWithNext[at]) + Double.MIN_NORMAL)
                                / (Math.sqrt(variances[at] * variances[at + 1]) + Double.MIN_NORMAL))));
        double pointwise = Normal.quantile(1 - MISSED / 2);
        double narrow = pointwise;
        double wide = WIDEST;
        for (int step = 0; step < BISECTIONS; step++) {
            double score = (narrow + wide) / 2;
            double crossings = Math.exp(Normal.logDensity(score, 1))
                    * Arrays.stream(angles)
                            .map(angle -> (2 * Normal.cdf(score * angle / 2) - 1) / score)
                            .sum();
            if (2 * (Normal.cdf(-score) + crossings) > MISSED) {
                narrow = score;
            } else {
                wide = score;
            }
        }
        return Math.pow(wide / pointwise, 2);
    }
}
