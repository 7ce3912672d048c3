package io.copse.kernels.drivers;

import io.copse.kernels.data.Rows;
import java.util.Arrays;

/** How large errors are. */
final class Noise {
    /** A series' deviation is drawn towards the typical one as if by so many rows. */
    private static final double PRIOR_ROWS = 8;
    /** A series that is all but exact does not get to speak for the others. */
    private static final double LEAST_SHARE = 0.2;

    private static final int ROWS_PER_LONE_EXTREME = 1000;
    private static final double RANGES_BEYOND = 3;

    private Noise() {}

    /** From the mean absolute error, which an outlier moves little and many zeros do not make zero. */
    static double deviationOf(double[] errors) {
        return Math.sqrt(Math.PI / 2)
                * Arrays.stream(errors).map(Math::abs).average().orElse(0);
    }

    /** Halfway, in the logarithm, after a few rows. */
    static double drawnTowards(double typical, double own, int rows) {
        return own > 0 ? typical * Math.pow(own / typical, rows / (rows + PRIOR_ROWS)) : typical;
    }

    static double forWeights(double typical, double[] errors) {
        return Math.max(LEAST_SHARE * typical, drawnTowards(typical, deviationOf(errors), errors.length));
    }

    /** With lone extremes pulled in to a few ranges beyond the rest. What comes back each year is not lone. */
    static Rows winsorised(Rows series) {
        double[] sorted = Arrays.stream(series.labels()).sorted().toArray();
        int lone = Math.min(1 + sorted.length / ROWS_PER_LONE_EXTREME, (sorted.length - 1) / 2);
        double least = sorted[lone];
        double greatest = sorted[sorted.length - 1 - lone];
        double reach = RANGES_BEYOND * (greatest - least);
        return sorted.length < PRIOR_ROWS
                ? series
                : new Rows(
                        series.points(),
                        Arrays.stream(series.labels())
                                .map(label -> Math.max(least - reach, Math.min(greatest + reach, label)))
                                .toArray(),
                        series.weights());
    }
}
