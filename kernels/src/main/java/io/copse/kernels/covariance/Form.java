package io.copse.kernels.covariance;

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

    /** Keeps the slope of Matérn 1/2 finite at distance zero, where it is only ever multiplied by zero. */
    private static final double LEAST_DISTANCE = 1e-100;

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
        Loops.squaredDistances(points, others, other, column.exponents, count);
        if (matern == null) {
            Loops.cappedMultiples(0.5, column.exponents, count);
        } else {
            Loops.cappedRoots(matern.squaredRate(), column.exponents, count);
        }
        Loops.expOfNegative(column.exponents, column.decays, count);
        if (matern == null || matern == Matern.MATERN12) {
            System.arraycopy(column.decays, 0, column.values, 0, count);
        } else {
            Loops.timesQuadratic(
                    column.decays, column.exponents, 1, matern.linear, matern.quadratic, column.values, count);
        }
    }

    /**
     * Adds to each point's feature gradients those of its entry in a column that was just evaluated.
     *
     * @param weights what each entry counts for; overwritten
     */
    void addGradients(double[][] points, int other, FactorColumn column, double[] weights, double[][] gradients) {
        int count = weights.length;
        if (isInnerProduct()) {
            for (int feature = 0; feature < points.length; feature++) {
                Loops.addMultiples(gradients[feature], points[feature][other], weights, count);
            }
            return;
        }
        multiplyBySlopes(weights, column);
        for (int feature = 0; feature < points.length; feature++) {
            Loops.addWeightedGaps(gradients[feature], weights, points[feature], points[feature][other], count);
        }
    }

    /** The slope is the derivative by the distance, divided by the distance. */
    private void multiplyBySlopes(double[] weights, FactorColumn column) {
        int count = weights.length;
        double[] exponents = column.exponents;
        Loops.multiply(weights, column.decays, count);
        if (matern == null) {
            Loops.timesQuadratic(weights, exponents, -1, 0, 0, weights, count);
        } else if (matern == Matern.MATERN12) {
            for (int i = 0; i < count; i++) {
                weights[i] /= -LEAST_DISTANCE - exponents[i];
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
