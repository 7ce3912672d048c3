package io.copse.kernels.boosting;

import java.io.Serializable;

/**
 * How a {@link TreeSum} grows.
 *
 * @param rate the share of each tree's posterior mean that is added
 *
 * @param linear the columns that get a slope before the first tree
 */
public record BoostingPlan(int depth, double rate, int mostStages, SumScale scale, int[] linear)
        implements Serializable {
    public static final int MOST_DEPTH = ObliviousTree.MOST_DEPTH;
}
