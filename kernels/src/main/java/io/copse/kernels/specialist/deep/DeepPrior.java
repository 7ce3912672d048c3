package io.copse.kernels.specialist.deep;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;

/**
 * The model of Zhao, Emzir and Särkkä (2021), "Deep state-space Gaussian processes". The logarithms of the
 * signal's length and magnitude are its parents, and wander as Matérn 1/2 processes. Time counts the usual gaps.
 *
 * @param lengthDeviation of the first parent about {@code logLength}; 0 holds it still, as for the magnitude
 * @param rough whether the signal is Matérn 1/2, which can stay level between jumps, rather than 3/2
 * @param grandparentLength of the third layer, in which each parent's own length and magnitude wander alike; 0 leaves it out
 */
public record DeepPrior(
        double logLength,
        double logMagnitude,
        double logNoise,
        double parentLength,
        double lengthDeviation,
        double magnitudeDeviation,
        boolean rough,
        double grandparentLength) {
    /** Of the logarithms of a parent's length and magnitude. */
    static final double GRANDPARENT_DEVIATION = 0.5;

    private static final double LEAST_NOISE = 1e-8;

    private static final double MOST_SCORE = 5;

    /** Of two layers. */
    public DeepPrior(
            double logLength,
            double logMagnitude,
            double logNoise,
            double parentLength,
            double lengthDeviation,
            double magnitudeDeviation,
            boolean rough) {
        this(logLength, logMagnitude, logNoise, parentLength, lengthDeviation, magnitudeDeviation, rough, 0);
    }

    boolean hasGrandparents() {
        return grandparentLength > 0;
    }

    DeepPrior withGrandparents(double length) {
        return new DeepPrior(
                logLength, logMagnitude, logNoise, parentLength, lengthDeviation, magnitudeDeviation, rough, length);
    }

    double noise() {
        return LEAST_NOISE + Math.exp(logNoise);
    }

    /** A parent's correlation over a gap. */
    double memory(double gap) {
        return Math.exp(-gap / parentLength);
    }

    /** Before a row; infinite for the first. */
    static double gap(Rows rows, int row) {
        return row == 0
                ? Double.POSITIVE_INFINITY
                : rows.points().get(row, Sampling.TIME) - rows.points().get(row - 1, Sampling.TIME);
    }

    double[] constants() {
        return new double[] {logLength, logMagnitude, logNoise};
    }

    /** From the first three numbers. */
    DeepPrior withConstants(double[] values) {
        return new DeepPrior(
                values[0],
                values[1],
                values[2],
                parentLength,
                lengthDeviation,
                magnitudeDeviation,
                rough,
                grandparentLength);
    }

    DeepPrior withParents(double length, double ofLength, double ofMagnitude) {
        return new DeepPrior(
                logLength, logMagnitude, logNoise, length, ofLength, ofMagnitude, rough, grandparentLength);
    }

    /** A parent's departure from its centre, given its standard score. A rough signal's are mostly small and now and then vast. */
    double link(double score) {
        return rough ? Math.sinh(Math.max(-MOST_SCORE, Math.min(MOST_SCORE, score))) : score;
    }

    double linkSlope(double score) {
        return !rough ? 1 : Math.abs(score) < MOST_SCORE ? Math.cosh(score) : 0;
    }
}
