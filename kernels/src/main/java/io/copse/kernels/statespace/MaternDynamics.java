package io.copse.kernels.statespace;

import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.Points;
import java.util.List;

/**
 * The Matérn kernel of smoothness {@code size - 1/2} (Hartikainen and Särkkä, 2010, "Kalman filtering and smoothing
 * solutions to temporal Gaussian process regression models"). In whitened form its generator is {@code U - I} with U
 * nilpotent, so the transition is {@code e^-s (I + s U + s^2 U^2 / 2)}. Its parameter is the length.
 */
public final class MaternDynamics implements Dynamics {
    private static final double A = Math.sqrt(1.0 / 3);
    private static final double B = Math.sqrt(8.0 / 3);
    private static final double[][] IDENTITY = {{1}, {1, 0, 0, 1}, {1, 0, 0, 0, 1, 0, 0, 0, 1}};
    private static final double[][] U = {{0}, {1, 1, -1, -1}, {1, A, 0, -A, 1, B, 0, -B, -2}};
    private static final double[][] U_SQUARED = {
        {0}, {0, 0, 0, 0}, {2.0 / 3, 2 * A, A * B, -2 * A, -2, -B, A * B, B, 4.0 / 3}
    };

    private final Matern matern;
    private final double rate;
    private final double[] identity;
    private final double[] first;
    private final double[] second;

    /** For a state of size 1, 2 or 3. */
    public MaternDynamics(int size, double length) {
        matern = Matern.ofOrder(size);
        rate = matern.rate() / length;
        identity = IDENTITY[size - 1];
        first = U[size - 1];
        second = U_SQUARED[size - 1];
    }

    @Override
    public int size() {
        return matern.order();
    }

    @Override
    public int parameterCount() {
        return 1;
    }

    @Override
    public void transition(double gap, double[] matrix) {
        double s = Math.min(rate * gap, FORGOTTEN);
        double decay = decay(s);
        for (int entry = 0; entry < identity.length; entry++) {
            matrix[entry] = decay * polynomial(entry, s);
        }
    }

    @Override
    public void addGradient(double gap, double[] byMatrix, double[] gradient, int offset) {
        double s = Math.min(rate * gap, FORGOTTEN);
        double sum = 0;
        for (int entry = 0; entry < identity.length; entry++) {
            sum += byMatrix[entry] * fall(entry, s);
        }
        gradient[offset] += s * decay(s) * sum;
    }

    public double correlation(double distance) {
        return matern.correlation(rate * distance);
    }

    /** The derivative of {@link #correlation} by the logarithm of the length. */
    public double correlationByLength(double distance) {
        return matern.byLogLength(rate * distance);
    }

    /** This process times a deviation, seen with noise. */
    public StateSpaceModel observed(double deviation, double noiseVariance) {
        return new Observed(
                this, new StateLayout(List.of(new StateLayout.DiagonalBlock(size(), 1))), deviation, noiseVariance);
    }

    private record Observed(MaternDynamics matern, StateLayout layout, double deviation, double noiseVariance)
            implements StateSpaceModel {
        @Override
        public void transition(int block, double gap, double[] matrix) {
            matern.transition(gap, matrix);
        }

        @Override
        public void loading(Points points, int row, double[] loading) {
            loading[0] = deviation;
        }
    }

    private static double decay(double s) {
        return s < FORGOTTEN ? Math.exp(-s) : 0;
    }

    private double polynomial(int entry, double s) {
        return identity[entry] + s * (first[entry] + 0.5 * s * second[entry]);
    }

    /** The polynomial less its derivative. */
    private double fall(int entry, double s) {
        return polynomial(entry, s) - first[entry] - s * second[entry];
    }
}
