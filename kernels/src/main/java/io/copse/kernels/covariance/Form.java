package io.copse.kernels.covariance;

import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of factor in a kernel (Rasmussen and Williams, "Gaussian Processes for Machine Learning", chapter 4). Each
 * is a function of the distance between two points' features, or else their inner product; {@link Factor} says what the
 * features are.
 */
public enum Form {
    MATERN12(Matern.MATERN12),
    MATERN32(Matern.MATERN32),
    MATERN52(Matern.MATERN52),
    /** The squared exponential. */
    RBF(null),
    /** The squared exponential of points wrapped round a circle on each axis. */
    PERIODIC(null),
    LINEAR(null),
    /** One plane wave. Times {@link #RBF}, it is a component of a spectral mixture (Wilson and Adams, 2013). */
    COSINE(null);

    /** Nearer than this, the slope of Matérn 1/2 fades to zero. It would grow without bound, and swamp its neighbours in a sum. */
    private static final double LEAST_DISTANCE = 1e-9;

    private final @Nullable Matern matern;

    Form(@Nullable Matern matern) {
        this.matern = matern;
    }

    public Optional<Matern> matern() {
        return Optional.ofNullable(matern);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    boolean hasLengths() {
        return this != COSINE;
    }

    boolean hasFrequencies() {
        return this == PERIODIC || this == COSINE;
    }

    boolean isInnerProduct() {
        return this == LINEAR || this == COSINE;
    }

    /** Compares the first {@code count} points with one of the others, both given feature by feature. */
    void evaluate(double[][] points, double[][] others, int other, int count, FactorColumn column) {
        if (isInnerProduct()) {
            Arrays.fill(column.values, 0, count, 0);
            for (int feature = 0; feature < points.length; feature++) {
                Loops.addMultiples(column.values, others[feature][other], points[feature], count);
            }
            return;
        }
        double[] origin = new double[others.length];
        for (int feature = 0; feature < origin.length; feature++) {
            origin[feature] = others[feature][other];
        }
        Loops.squaredDistances(points, origin, column.exponents, count);
        decay(column.exponents, column.exponents, column.decays, column.values, count);
    }

    /** From squared distances, works out exponents, their exponentials and the correlations. */
    void decay(double[] squares, double[] exponents, double[] decays, double[] values, int count) {
        if (matern == null) {
            Loops.cappedMultiples(0.5, squares, exponents, count);
        } else {
            Loops.cappedRoots(matern.squaredRate(), squares, exponents, count);
        }
        Loops.expOfNegative(exponents, decays, count);
        if (matern == null || matern == Matern.MATERN12) {
            System.arraycopy(decays, 0, values, 0, count);
        } else {
            Loops.timesQuadratic(decays, exponents, 1, matern.linear, matern.quadratic, values, count);
        }
    }

    /**
     * The gradient of a weighted sum of all correlations, feature by feature and point by point.
     *
     * @param slopes the symmetric weights after {@link #multiplyBySlopes}
     */
    double[][] gradients(double[][] features, Matrix slopes) {
        int count = slopes.rows();
        Matrix beside = Matrix.zeros(count, features.length + 1);
        for (int feature = 0; feature < features.length; feature++) {
            System.arraycopy(features[feature], 0, beside.values(), feature * count, count);
        }
        Arrays.fill(beside.values(), features.length * count, beside.values().length, 1);
        Matrix pulled = slopes.times(beside);
        double[] totals = pulled.column(features.length);
        double[][] gradients = new double[features.length][];
        for (int feature = 0; feature < features.length; feature++) {
            double[] gradient = pulled.column(feature);
            for (int point = 0; !isInnerProduct() && point < count; point++) {
                gradient[point] = totals[point] * features[feature][point] - gradient[point];
            }
            gradients[feature] = gradient;
        }
        return gradients;
    }

    /** The slope is the derivative by the distance, divided by the distance. That of an inner product is 1. */
    void multiplyBySlopes(double[] weights, FactorColumn column, int count) {
        if (isInnerProduct()) {
            return;
        }
        double[] exponents = column.exponents;
        Loops.multiply(weights, column.decays, count);
        if (matern == null) {
            Loops.timesQuadratic(weights, exponents, -1, 0, 0, weights, count);
        } else if (matern == Matern.MATERN12) {
            for (int i = 0; i < count; i++) {
                weights[i] *= -exponents[i] / (exponents[i] * exponents[i] + LEAST_DISTANCE * LEAST_DISTANCE);
            }
        } else {
            double constant = matern.squaredRate() * (2 * matern.quadratic - matern.linear);
            Loops.timesQuadratic(
                    weights, exponents, constant, -matern.squaredRate() * matern.quadratic, 0, weights, count);
        }
    }

    /** One column of a factor's matrix, and the steps towards it that its gradient needs again. */
    static final class FactorColumn {
        final double[] values;
        private final double[] exponents;
        private final double[] decays;

        FactorColumn(int length) {
            values = new double[length];
            exponents = new double[length];
            decays = new double[length];
        }
    }
}
