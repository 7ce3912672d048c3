package io.copse.kernels.temporal;

import io.copse.kernels.statespace.Dynamics;

/**
 * An underdamped oscillator driven by white noise, with correlation {@code e^-ct (cos wt + c/w sin wt)} (Foreman-Mackey,
 * Agol, Ambikasaran and Angus, 2017, "Fast and scalable Gaussian process modeling with applications to astronomical
 * time series"). Its parameters are the length {@code 1/c} and the period {@code 2 pi/w}.
 */
final class Oscillator implements Dynamics {
    private final double damping;
    private final double frequency;
    private final double undampedFrequency;

    Oscillator(double length, double period) {
        damping = 1 / length;
        frequency = 2 * Math.PI / period;
        undampedFrequency = Math.hypot(damping, frequency);
    }

    @Override
    public int size() {
        return 2;
    }

    @Override
    public int parameterCount() {
        return 2;
    }

    @Override
    public void transition(double gap, double[] matrix) {
        double decay = decay(gap);
        double cosine = decay * Math.cos(frequency * gap);
        double sine = decay * Math.sin(frequency * gap) / frequency;
        matrix[0] = cosine + damping * sine;
        matrix[1] = undampedFrequency * sine;
        matrix[2] = -undampedFrequency * sine;
        matrix[3] = cosine - damping * sine;
    }

    @Override
    public void addGradient(double gap, double[] byMatrix, double[] gradient, int offset) {
        double decay = decay(gap);
        double cosine = decay * Math.cos(frequency * gap);
        double sine = decay * Math.sin(frequency * gap) / frequency;
        double byCosine = byMatrix[0] + byMatrix[3];
        double diagonalTilt = byMatrix[0] - byMatrix[3];
        double skew = byMatrix[1] - byMatrix[2];
        double bySine = damping * diagonalTilt + undampedFrequency * skew;
        double byUndamped = sine * skew / undampedFrequency;
        double byDamping = sine * diagonalTilt + byUndamped * damping - gap * (byCosine * cosine + bySine * sine);
        double byFrequency =
                byUndamped * frequency - byCosine * gap * frequency * sine + bySine * (gap * cosine - sine) / frequency;
        gradient[offset] -= damping * byDamping;
        gradient[offset + 1] -= frequency * byFrequency;
    }

    private double decay(double gap) {
        return damping * gap < FORGOTTEN ? Math.exp(-damping * gap) : 0;
    }
}
