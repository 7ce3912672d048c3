package io.copse.kernels.temporal;

import io.copse.kernels.statespace.Dynamics;

/** A coefficient that never changes. */
record Constant() implements Dynamics {
    @Override
    public int size() {
        return 1;
    }

    @Override
    public int parameterCount() {
        return 0;
    }

    @Override
    public void transition(double gap, double[] matrix) {
        matrix[0] = 1;
    }

    @Override
    public void addGradient(double gap, double[] byMatrix, double[] gradient, int offset) {}
}
