package io.copse.partitioning.encode;

import io.copse.kernels.data.Indices;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Weights and weighted residuals, summed by key. They are in fixed point, so that the order of summation cannot matter,
 * and sparse, so that a block's sums are no larger than the block however many levels there are.
 *
 * @param keys ascending and distinct
 */
record FoldSums(long[] keys, long[] weights, long[] residuals) implements Serializable {
    static final FoldSums EMPTY = new FoldSums(new long[0], new long[0], new long[0]);

    private static final double ONE = 1 << 24;

    /** The sums of some rows of a table, each capped so that all of the table's rows cannot overflow. */
    static FoldSums of(long[] keys, double[] weights, double[] residuals, long tableRows) {
        double cap = Long.MAX_VALUE / 2.0 / tableRows;
        int[] order = Indices.ascending(keys);
        FoldSums sums = withRoom(keys.length);
        int count = 0;
        for (int row : order) {
            double weight = Math.min(weights[row] * ONE, cap / Math.max(1, Math.abs(residuals[row])));
            count = sums.append(count, keys[row], Math.round(weight), Math.round(weight * residuals[row]));
        }
        return sums.first(count);
    }

    FoldSums plus(FoldSums other) {
        FoldSums sums = withRoom(keys.length + other.keys.length);
        int count = 0;
        int here = 0;
        int there = 0;
        while (here < keys.length || there < other.keys.length) {
            boolean isOurs = there == other.keys.length || (here < keys.length && keys[here] <= other.keys[there]);
            FoldSums source = isOurs ? this : other;
            int at = isOurs ? here++ : there++;
            count = sums.append(count, source.keys[at], source.weights[at], source.residuals[at]);
        }
        return sums.first(count);
    }

    double weight(int index) {
        return weights[index] / ONE;
    }

    double weightedResidual(int index) {
        return residuals[index] / ONE;
    }

    private static FoldSums withRoom(int count) {
        return new FoldSums(new long[count], new long[count], new long[count]);
    }

    /** Adds to the last of the entries in use if it has this key, or else starts one; returns how many are in use. */
    private int append(int count, long key, long weight, long residual) {
        int at = count > 0 && keys[count - 1] == key ? count - 1 : count;
        keys[at] = key;
        weights[at] += weight;
        residuals[at] += residual;
        return at + 1;
    }

    private FoldSums first(int count) {
        return new FoldSums(Arrays.copyOf(keys, count), Arrays.copyOf(weights, count), Arrays.copyOf(residuals, count));
    }
}
