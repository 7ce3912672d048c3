package io.copse.kernels.tree;

import java.util.Arrays;

/**
 * A first kernel for the optimiser, in place of the paper's hundreds of random starts. The next bit in the order is the
 * one whose cut removes the most squared error for each group of rows that it splits, and its height is the variance
 * that was left before the cut.
 */
final class GreedyStart {
    /** Cutting stops when groups average fewer rows than this: their errors then say little. */
    private static final double LEAST_ROWS_PER_GROUP = 2;

    /** Each height is at most this share of the one before, so that the order is strict. */
    private static final double LEAST_DROP = 0.97;

    /** Bits that were not reached start at this share of the height of their feature's previous bit. */
    private static final double DEPTH_DROP = 0.55;

    private static final double NOISE_SHARE = 0.3;

    private final BitGrid grid;
    private final Keys keys;
    private final double[] labels;
    private final int[] groupOf;
    private final double[] sums;
    private final int[] sizes;
    private int groups = 1;

    private GreedyStart(BitGrid grid, Keys keys, double[] labels) {
        this.grid = grid;
        this.keys = keys;
        this.labels = labels;
        groupOf = new int[labels.length];
        sums = new double[2 * labels.length];
        sizes = new int[2 * labels.length];
    }

    static TreeKernel of(BitGrid grid, Keys keys, double[] labels) {
        return new GreedyStart(grid, keys, labels).kernel();
    }

    private TreeKernel kernel() {
        double mean = Arrays.stream(labels).average().orElse(0);
        double squares = Arrays.stream(labels)
                .map(label -> (label - mean) * (label - mean))
                .sum();
        double[] logs = new double[grid.totalBits() + 2];
        int[] depth = new int[grid.features()];
        // With one row nothing is known of the variance, so it stays that of the standardised labels.
        double height = labels.length > 1 ? floored(squares / (labels.length - 1)) : 1;
        logs[grid.totalBits()] = Math.log(height + mean * mean);
        while (groups * LEAST_ROWS_PER_GROUP < labels.length) {
            BitGain best = new BitGain(-1, 0, 1);
            for (int feature = 0; feature < depth.length; feature++) {
                for (; depth[feature] < grid.bitsOf(feature); depth[feature]++) {
                    BitGain cut = tally(feature, grid.bitAt(feature, depth[feature]));
                    if (cut.groupsSplit > 0) {
                        best = best.feature < 0 || cut.merit() > best.merit() ? cut : best;
                        break;
                    }
                    // A bit that splits nothing is settled now, or it would hide the feature's finer bits.
                    logs[grid.bitAt(feature, depth[feature])] = Math.log(height);
                }
            }
            if (best.feature < 0) {
                break;
            }
            int bit = grid.bitAt(best.feature, depth[best.feature]++);
            logs[bit] = Math.log(height);
            split(bit);
            squares -= best.gain;
            height = Math.min(LEAST_DROP * height, floored(squares / Math.max(1, labels.length - groups)));
        }
        for (int feature = 0; feature < depth.length; feature++) {
            for (int deeper = depth[feature]; deeper < grid.bitsOf(feature); deeper++) {
                logs[grid.bitAt(feature, deeper)] =
                        Math.log(height) + (deeper - depth[feature] + 1) * Math.log(DEPTH_DROP);
            }
        }
        logs[grid.totalBits() + 1] = Math.log(floored(NOISE_SHARE * height));
        return new TreeKernel(logs);
    }

    private static double floored(double variance) {
        return Math.max(TreeLearner.LEAST_NOISE, variance);
    }

    private BitGain tally(int feature, int bit) {
        Arrays.fill(sums, 0, 2 * groups, 0);
        Arrays.fill(sizes, 0, 2 * groups, 0);
        for (int row = 0; row < labels.length; row++) {
            int half = 2 * groupOf[row] + keys.bit(row, bit);
            sums[half] += labels[row];
            sizes[half]++;
        }
        double gain = 0;
        int groupsSplit = 0;
        for (int half = 0; half < 2 * groups; half += 2) {
            double left = sizes[half];
            double right = sizes[half + 1];
            if (left > 0 && right > 0) {
                double gap = sums[half] * right - sums[half + 1] * left;
                gain += gap * gap / (left * right * (left + right));
                groupsSplit++;
            }
        }
        return new BitGain(feature, gain, groupsSplit);
    }

    private void split(int bit) {
        int[] renumbered = new int[2 * groups];
        groups = 0;
        for (int row = 0; row < labels.length; row++) {
            int half = 2 * groupOf[row] + keys.bit(row, bit);
            if (renumbered[half] == 0) {
                renumbered[half] = ++groups;
            }
            groupOf[row] = renumbered[half] - 1;
        }
    }

    private record BitGain(int feature, double gain, int groupsSplit) {
        double merit() {
            return gain / groupsSplit;
        }
    }
}
