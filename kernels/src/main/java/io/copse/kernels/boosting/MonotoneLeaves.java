package io.copse.kernels.boosting;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Moves a tree's leaf values to near ones that never fall, or never rise, along some dimensions. Each run of leaves along one is pooled
 * as in Ayer, Brunk, Ewing, Reid and Silverman, "An Empirical Distribution Function for Sampling with Incomplete Information" (1955).
 *
 * <p>A leaf's place in a run is how many of that dimension's splits it lies above. Leaves that no row can reach get the value of
 * their place too, so the tree stays monotone wherever its borders move.
 */
final class MonotoneLeaves {
    /** Pooling along one dimension may disturb another, by less each time. */
    private static final int SWEEPS = 3;

    /** A leaf without rows follows its neighbours. */
    private static final double LEAST_WEIGHT = 1e-9;

    private MonotoneLeaves() {}

    /**
     * @param directions as in {@link BoostingPlan}
     * @param values of a single output
     * @param sums whose odd entries are the leaves' weights
     */
    static double[] nearest(int[] directions, ObliviousTree shape, double[] values, double[] sums) {
        if (directions.length == 0) {
            return values;
        }
        int[] dimensionOf = Arrays.stream(shape.columns())
                .map(column -> column % directions.length)
                .toArray();
        int[] dimensions = Arrays.stream(dimensionOf)
                .filter(own -> directions[own] != 0)
                .distinct()
                .toArray();
        if (dimensions.length == 0) {
            return values;
        }
        int[] masks = Arrays.stream(dimensions)
                .map(own -> IntStream.range(0, dimensionOf.length)
                        .map(split -> dimensionOf[split] == own ? 1 << split : 0)
                        .sum())
                .toArray();
        int[] cellOf = IntStream.range(0, values.length)
                .map(leaf -> cellOf(leaf, masks))
                .toArray();
        double[] means = new double[values.length];
        double[] weights = new double[values.length];
        for (int leaf = 0; leaf < values.length; leaf++) {
            double weight = sums[2 * leaf + 1] + LEAST_WEIGHT;
            weights[cellOf[leaf]] += weight;
            means[cellOf[leaf]] += weight / weights[cellOf[leaf]] * (values[leaf] - means[cellOf[leaf]]);
        }
        int sweeps = masks.length == 1 ? 1 : SWEEPS;
        for (int sweep = 0; sweep <= sweeps; sweep++) {
            for (int at = 0; at < masks.length; at++) {
                for (int first = 0; first < values.length; first++) {
                    if (cellOf[first] == first && (first & masks[at]) == 0) {
                        int[] run = run(first, masks[at], directions[dimensions[at]]);
                        if (sweep < sweeps) {
                            pool(run, means, weights);
                        } else {
                            raise(run, means);
                        }
                    }
                }
            }
        }
        return Arrays.stream(cellOf).mapToDouble(cell -> means[cell]).toArray();
    }

    /** The leaf that stands for all with the same places. */
    private static int cellOf(int leaf, int[] masks) {
        int cell = leaf;
        for (int mask : masks) {
            cell = (cell & ~mask) | lowestBits(mask, Integer.bitCount(leaf & mask));
        }
        return cell;
    }

    private static int lowestBits(int mask, int count) {
        int rest = mask;
        for (int bit = 0; bit < count; bit++) {
            rest &= rest - 1;
        }
        return mask ^ rest;
    }

    /** In the order in which the values must not fall. */
    private static int[] run(int first, int mask, int direction) {
        int[] run = new int[Integer.bitCount(mask) + 1];
        Arrays.setAll(run, at -> first | lowestBits(mask, direction > 0 ? at : run.length - 1 - at));
        return run;
    }

    private static void pool(int[] run, double[] means, double[] weights) {
        for (int last = 1; last < run.length; last++) {
            double mean = means[run[last]];
            double weight = weights[run[last]];
            int first = last;
            while (first > 0 && means[run[first - 1]] > mean) {
                first--;
                weight += weights[run[first]];
                mean += weights[run[first]] / weight * (means[run[first]] - mean);
            }
            for (int at = first; at <= last; at++) {
                means[run[at]] = mean;
            }
        }
    }

    /** A running maximum is exact, and keeps the order along every other dimension. */
    private static void raise(int[] run, double[] means) {
        for (int at = 1; at < run.length; at++) {
            means[run[at]] = Math.max(means[run[at]], means[run[at - 1]]);
        }
    }
}
