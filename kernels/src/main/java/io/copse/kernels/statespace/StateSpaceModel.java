package io.copse.kernels.statespace;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Sampling;

/**
 * A Gaussian process written as a linear system. Over a gap the state moves as {@code x' = A(gap) x + noise}, and a row
 * observes {@code h(row) . x}.
 *
 * <p>The state is whitened as in Loper, Blei, Cunningham and Paninski (2021), "Linear-time inference for Gaussian
 * processes on one dimension": its stationary covariance is the identity, so the noise of a step is {@code I - A A'}.
 * Several values seen at one time are several rows. Implementations are immutable.
 */
public interface StateSpaceModel {
    /** The coordinate of a point that holds its time. */
    int TIME = Sampling.TIME;

    StateLayout layout();

    /** Writes one block of A, row by row, for a positive gap. */
    void transition(int block, double gap, double[] matrix);

    /** Writes h. Entries that are zero for every row may be left as they are. */
    void loading(Points points, int row, double[] loading);

    /** Of a row of weight 1. */
    double noiseVariance();

    /** Of one row, were its weight 1, for a model whose rows differ in noise. */
    default double noiseVariance(Points points, int row) {
        return noiseVariance();
    }

    /** A model that turns derivatives by its matrices into derivatives by its parameters, and adds them up. */
    interface Differentiable extends StateSpaceModel {
        void addTransitionGradient(int block, double gap, double[] byMatrix, double[] gradient);

        void addLoadingGradient(double[] loading, double[] byLoading, double[] gradient);

        void addNoiseGradient(double byNoiseVariance, double[] gradient);

        /** For parameters that only some rows have: the derivatives by one row's loading and noise variance. */
        default void addRowGradient(Points points, int row, double[] byLoading, double byNoise, double[] gradient) {}
    }
}
