package io.copse.kernels.boosting;

import io.copse.kernels.likelihood.Objective;
import java.io.Serializable;

/**
 * How a {@link TreeSum} grows.
 *
 * @param rate the share of each tree's posterior mean that is added
 * @param outputs the classes of a softmax, which the labels number; otherwise 1
 * @param linear the columns that get a slope before the first tree
 * @param directions for each dimension, 1 if a single output must never fall along it, -1 if it must never rise, and otherwise 0; or
 *     empty. Such a dimension must not be linear.
 *
 */
public record BoostingPlan(
        int depth, double rate, int mostStages, Objective objective, int outputs, int[] linear, int[] directions)
        implements Serializable {
    public static final int MOST_DEPTH = ObliviousTree.MOST_DEPTH;

    public BoostingPlan(int depth, double rate, int mostStages, Objective objective, int[] linear) {
        this(depth, rate, mostStages, objective, 1, linear);
    }

    public BoostingPlan(int depth, double rate, int mostStages, Objective objective, int outputs, int[] linear) {
        this(depth, rate, mostStages, objective, outputs, linear, new int[0]);
    }

    /** With no levels beyond those that a revised search chooses again. */
    public BoostingPlan shallow() {
        return withDepth(Math.min(depth, SplitSearch.REVISED_LEVELS));
    }

    public BoostingPlan withDepth(int value) {
        return new BoostingPlan(value, rate, mostStages, objective, outputs, linear, directions);
    }

    public BoostingPlan withRate(double value) {
        return new BoostingPlan(depth, value, mostStages, objective, outputs, linear, directions);
    }
}
