package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One trial of Poisson counts.
 *
 * @param offsets the logarithm of each count's expectation where all curves are zero
 */
public record CountTrial(int[] places, double[] counts, double[] offsets, double[] terms) {
    private static final int MOST_STEPS = 50;
    private static final int MOST_HALVINGS = 30;
    private static final double TOLERANCE = 1e-9;

    /**
     * The trial's mode, given the common values.
     *
     * @param gaussian has the same mode and curvature
     * @param logRatio of the counts' likelihood there, without their factorials, to the Gaussian trial's
     */
    public record TrialMode(Trial gaussian, double logRatio) {}

    /** Newton's method on the weights of the own curve, so that its covariance is never inverted. */
    public TrialMode mode(TrialKernel kernel, double[] common) {
        Trial plain = new Trial(places, counts, counts, terms, true);
        double[] shared = plain.design(kernel).times(common);
        Matrix own = kernel.covariance(TrialKernel.OWN, plain.times(kernel), plain.times(kernel));
        double[] weights = new double[counts.length];
        double[] curve = shared;
        double best = logPosterior(curve, shared, weights);
        for (int step = 0; ; step++) {
            double[] at = curve;
            double[] noises = Vectors.of(counts.length, point -> Math.exp(-offsets[point] - at[point]));
            double[] values = Vectors.of(counts.length, point -> at[point] + counts[point] * noises[point] - 1);
            Triangle covariance = Triangle.of(own);
            IntStream.range(0, counts.length).forEach(point -> covariance.addToDiagonal(point, noises[point]));
            Cholesky factor = Cholesky.of(covariance);
            double[] direction = Vectors.plus(factor.solve(Vectors.plus(values, -1, shared)), -1, weights);
            double[] shift = own.times(direction);
            double rate = 1;
            for (int halvings = 0;
                    halvings < MOST_HALVINGS
                            && !(logPosterior(
                                            Vectors.plus(curve, rate, shift),
                                            shared,
                                            Vectors.plus(weights, rate, direction))
                                    >= best - 1e-10 * Math.abs(best));
                    halvings++) {
                rate /= 2;
            }
            if (rate * largest(shift) < TOLERANCE || step == MOST_STEPS) {
                return new TrialMode(
                        new Trial(places, values, noises, terms, true),
                        IntStream.range(0, counts.length)
                                .mapToDouble(point -> counts[point] * (offsets[point] + at[point])
                                        - 1 / noises[point]
                                        - Normal.logDensity(values[point] - at[point], noises[point]))
                                .sum());
            }
            Vectors.addScaled(weights, rate, direction);
            curve = Vectors.plus(curve, rate, shift);
            best = logPosterior(curve, shared, weights);
        }
    }

    static double largest(double[] values) {
        return Arrays.stream(values).map(Math::abs).max().orElse(0);
    }

    private double logPosterior(double[] curve, double[] shared, double[] weights) {
        double sum = 0;
        for (int point = 0; point < curve.length; point++) {
            sum += counts[point] * (offsets[point] + curve[point])
                    - Math.exp(offsets[point] + curve[point])
                    - weights[point] * (curve[point] - shared[point]) / 2;
        }
        return sum;
    }
}
