package io.copse.kernels.gp.boosted;

import java.io.Serializable;

/**
 * How a {@link TreeSum} grows.
 *
 * @param rate the share of each tree's posterior mean that is added
 * @param multiplicative whether the sum is the logarithm of the mean, for labels that are not negative and average about
 *     1. It is then fitted by Poisson's quasi-likelihood, which aims at the mean itself and needs no correction later.
 * @param linear the columns that get a slope before the first tree
 */
public record BoostingPlan(int depth, double rate, int mostStages, boolean multiplicative, int[] linear)
        implements Serializable {
    public static final int MOST_DEPTH = ShallowTree.MOST_DEPTH;
}
