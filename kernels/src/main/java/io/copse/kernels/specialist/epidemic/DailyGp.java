package io.copse.kernels.specialist.epidemic;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.optimize.Simplex;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A zero-mean GP on consecutive days, with the paper's power-exponential correlation and its variance integrated out. That
 * correlation has no state-space form, so the algebra is dense.
 *
 * @param nugget the noise's variance over the process's
 * @param variance the process's
 */
record DailyGp(double range, double nugget, double variance, double[] values) {
    private static final double POWER = 1.9;
    private static final int TUNING_DAYS = 150;
    private static final int EVALUATIONS = 40;

    /** The exponent of the jointly robust prior (Gu, 2019). */
    private static final double PRIOR_POWER = 0.2;

    /** A joint Gaussian. */
    record DailyPaths(double[] mean, Matrix covariance) {
        /** A row for each draw, about zero. */
        Matrix departures(int draws, SplittableRandom random) {
            Triangle packed = Triangle.of(covariance);
            IntStream.range(0, mean.length).forEach(day -> packed.addToDiagonal(day, 1e-12));
            return new Matrix(Vectors.of(draws * mean.length, at -> random.nextGaussian()), draws, mean.length)
                    .times(Cholesky.of(packed).upper());
        }
    }

    /** From the latest values. */
    static DailyGp fit(double[] values) {
        double[] latest = Arrays.copyOfRange(values, Math.max(0, values.length - TUNING_DAYS), values.length);
        double days = latest.length;
        Function<double[], DailyGp> at = point -> new DailyGp(Math.exp(point[0]), 1e-8 + Math.exp(point[1]), 1, latest);
        DailyGp best = at.apply(Simplex.minimize(
                        point -> {
                            DailyGp tried = at.apply(point);
                            Cholesky factor = tried.factor();
                            double roughness = 1 / tried.range + tried.nugget;
                            return (factor.logDeterminant() + days * Math.log(tried.varianceBy(factor))) / 2
                                    - PRIOR_POWER * Math.log(roughness)
                                    + (1 + PRIOR_POWER) * roughness / days;
                        },
                        new double[] {Math.log(days / 4), -3},
                        EVALUATIONS,
                        0.02)
                .point());
        return new DailyGp(best.range, best.nugget, best.varianceBy(best.factor()), values);
    }

    /** A row for each day from {@code from} to {@code to - 1}: the weights of the values in its mean. */
    Matrix weights(int from, int to) {
        Cholesky factor = factor();
        return factor.backSubstituteRows(factor.whitenRows(correlation(from, to, 0, values.length)));
    }

    /** Without noise. */
    DailyPaths paths(int from, int to) {
        Cholesky factor = factor();
        Matrix whitened = factor.whitenRows(correlation(from, to, 0, values.length));
        Matrix covariance = correlation(from, to, from, to);
        covariance.addProduct(-1, whitened, false, whitened, true);
        return new DailyPaths(whitened.times(factor.whiten(values)), covariance.scale(variance));
    }

    private double varianceBy(Cholesky factor) {
        double[] whitened = factor.whiten(values);
        return 1e-12 + Vectors.dot(whitened, whitened) / values.length;
    }

    private Cholesky factor() {
        Triangle covariance = Triangle.of(correlation(0, values.length, 0, values.length));
        IntStream.range(0, values.length).forEach(day -> covariance.addToDiagonal(day, nugget));
        return Cholesky.of(covariance);
    }

    private Matrix correlation(int from, int to, int otherFrom, int otherTo) {
        double[] byLag =
                Vectors.of(Math.max(to, otherTo), lag -> Math.exp(-Math.min(100, Math.pow(lag / range, POWER))));
        int rows = to - from;
        return new Matrix(
                Vectors.of(
                        rows * (otherTo - otherFrom), at -> byLag[Math.abs(from + at % rows - otherFrom - at / rows)]),
                rows,
                otherTo - otherFrom);
    }
}
