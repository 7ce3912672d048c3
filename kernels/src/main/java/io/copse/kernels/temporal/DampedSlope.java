package io.copse.kernels.temporal;

import io.copse.kernels.statespace.Dynamics;

/**
 * A level whose slope dies away over a length, the continuous form of the damped trend of Gardner and McKenzie (1985). It
 * is an overdamped oscillator, whose level is forgotten far more slowly. Its parameter is the length.
 */
final class DampedSlope implements Dynamics {
    /** The level lasts so many times as long as the slope. */
    static final double LEVEL_LENGTHS = 1000;

    private final double fast;
    private final double slow;
    private final double coupling;

    DampedSlope(double length) {
        fast = 1 / length;
        slow = fast / LEVEL_LENGTHS;
        coupling = fast / Math.sqrt(LEVEL_LENGTHS);
    }

    @Override
    public int size() {
        return 2;
    }

    @Override
    public int parameterCount() {
        return 1;
    }

    @Override
    public void transition(double gap, double[] matrix) {
        double level = decay(slow * gap) / (fast - slow);
        double slope = decay(fast * gap) / (fast - slow);
        matrix[0] = fast * level - slow * slope;
        matrix[1] = coupling * (level - slope);
        matrix[2] = -matrix[1];
        matrix[3] = fast * slope - slow * level;
    }

    @Override
    public void addGradient(double gap, double[] byMatrix, double[] gradient, int offset) {
        double level = fall(slow * gap) / (fast - slow);
        double slope = fall(fast * gap) / (fast - slow);
        gradient[offset] += byMatrix[0] * (fast * level - slow * slope)
                + (byMatrix[1] - byMatrix[2]) * coupling * (level - slope)
                + byMatrix[3] * (fast * slope - slow * level);
    }

    private static double decay(double lengths) {
        return lengths < FORGOTTEN ? Math.exp(-lengths) : 0;
    }

    /** The derivative of {@link #decay} by the logarithm of the length. */
    private static double fall(double lengths) {
        return lengths < FORGOTTEN ? lengths * Math.exp(-lengths) : 0;
    }
}
