package io.copse.partitioning.model;

import java.io.Serializable;

/**
 * Gaussian predictions for a batch of queries.
 *
 * @param variance of a new observation of average weight, noise included
 * @param latentVariance of the underlying function
 */
public record Predictions(double[] mean, double[] variance, double[] latentVariance) implements Serializable {
    public static Predictions zeros(int count) {
        return new Predictions(new double[count], new double[count], new double[count]);
    }

    public int count() {
        return mean.length;
    }

    /** Copies prediction {@code i} of the part to position {@code positions[i]} of this batch. */
    public void place(Predictions part, int[] positions) {
        for (int i = 0; i < positions.length; i++) {
            mean[positions[i]] = part.mean[i];
            variance[positions[i]] = part.variance[i];
            latentVariance[positions[i]] = part.latentVariance[i];
        }
    }
}
