package io.copse.kernels.statespace;

/** A stationary process of variance 1 that is the first entry of a whitened state. Its parameters are logarithms. */
public interface Dynamics {
    /** After this many e-foldings nothing is left of a state, and going on would only produce subnormal numbers. */
    double FORGOTTEN = 100;

    int size();

    int parameterCount();

    /** Writes the transition matrix over a gap, row by row. */
    void transition(double gap, double[] matrix);

    /** Turns a derivative by the transition matrix into those by the parameters, which start at {@code offset}. */
    void addGradient(double gap, double[] byMatrix, double[] gradient, int offset);
}
