package io.copse.kernels.temporal;

import io.copse.kernels.statespace.Dynamics;

/** The product of two kernels, whose transition is the Kronecker product of theirs. */
record Kronecker(Dynamics left, Dynamics right) implements Dynamics {
    @Override
    public int size() {
        return left.size() * right.size();
    }

    @Override
    public int parameterCount() {
        return left.parameterCount() + right.parameterCount();
    }

    @Override
    public void transition(double gap, double[] matrix) {
        double[] outer = transitionOf(left, gap);
        double[] inner = transitionOf(right, gap);
        for (int i = 0; i < outer.length; i++) {
            for (int j = 0; j < inner.length; j++) {
                matrix[position(i, j)] = outer[i] * inner[j];
            }
        }
    }

    @Override
    public void addGradient(double gap, double[] byMatrix, double[] gradient, int offset) {
        double[] outer = transitionOf(left, gap);
        double[] inner = transitionOf(right, gap);
        double[] byOuter = new double[outer.length];
        double[] byInner = new double[inner.length];
        for (int i = 0; i < outer.length; i++) {
            for (int j = 0; j < inner.length; j++) {
                byOuter[i] += byMatrix[position(i, j)] * inner[j];
                byInner[j] += byMatrix[position(i, j)] * outer[i];
            }
        }
        left.addGradient(gap, byOuter, gradient, offset);
        right.addGradient(gap, byInner, gradient, offset + left.parameterCount());
    }

    private int position(int outerEntry, int innerEntry) {
        int row = outerEntry / left.size() * right.size() + innerEntry / right.size();
        int column = outerEntry % left.size() * right.size() + innerEntry % right.size();
        return row * size() + column;
    }

    private static double[] transitionOf(Dynamics dynamics, double gap) {
        double[] matrix = new double[dynamics.size() * dynamics.size()];
        dynamics.transition(gap, matrix);
        return matrix;
    }
}
