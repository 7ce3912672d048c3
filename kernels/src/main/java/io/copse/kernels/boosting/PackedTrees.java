package io.copse.kernels.boosting;

import java.util.List;

/**
 * Trees laid end to end for single rows. As in QuickScorer (Lucchese et al., 2015), splits are sorted by border within each column.
 * Unlike there, a row starts from the leaves of a middling one, and flips only the splits whose borders lie between the two.
 */
final class PackedTrees {
    /** For each column, its splits by ascending border, each as the tree over the byte of the leaf's bit. */
    private final int[][] splits;

    /** For each column and bin, how many of those splits are 1. */
    private final int[][] ones;

    /** Of a row for which the first half of each column's splits are 1. */
    private final byte[] middlingLeaves;

    private final float[] values;
    private final int depth;

    PackedTrees(List<ObliviousTree> trees, int columns) {
        depth = trees.stream().mapToInt(tree -> tree.columns().length).max().orElse(0);
        values = new float[trees.size() << depth];
        ones = new int[columns][Bins.MOST_BINS + 1];
        for (ObliviousTree tree : trees) {
            for (int split = 0; split < tree.columns().length; split++) {
                ones[tree.columns()[split]][tree.borders()[split] + 1]++;
            }
        }
        splits = new int[columns][];
        int[][] next = new int[columns][];
        for (int column = 0; column < columns; column++) {
            for (int bin = 0; bin < Bins.MOST_BINS; bin++) {
                ones[column][bin + 1] += ones[column][bin];
            }
            splits[column] = new int[ones[column][Bins.MOST_BINS]];
            next[column] = ones[column].clone();
        }
        for (int index = 0; index < trees.size(); index++) {
            ObliviousTree tree = trees.get(index);
            for (int split = 0; split < tree.columns().length; split++) {
                int column = tree.columns()[split];
                splits[column][next[column][tree.borders()[split]]++] = (index << Byte.SIZE) | (1 << split);
            }
            System.arraycopy(tree.values(), 0, values, index << depth, tree.values().length);
        }
        middlingLeaves = new byte[trees.size()];
        for (int[] own : splits) {
            flip(own, 0, own.length / 2, middlingLeaves);
        }
    }

    /** Adds the first so many trees by fours, rounded as a batch's are. */
    double addByFours(double start, int count, byte[] binned) {
        byte[] leaves = middlingLeaves.clone();
        for (int column = 0; column < splits.length; column++) {
            int middle = splits[column].length / 2;
            int own = ones[column][binned[column]];
            flip(splits[column], Math.min(middle, own), Math.max(middle, own), leaves);
        }
        double sum = start;
        for (int first = 0; first < count; first += 4) {
            sum += (valueOf(first, leaves) + valueOf(first + 1, leaves))
                    + (valueOf(first + 2, leaves) + valueOf(first + 3, leaves));
        }
        return sum;
    }

    private float valueOf(int tree, byte[] leaves) {
        return values[(tree << depth) + Byte.toUnsignedInt(leaves[tree])];
    }

    private static void flip(int[] splits, int from, int to, byte[] leaves) {
        for (int at = from; at < to; at++) {
            leaves[splits[at] >>> Byte.SIZE] ^= (byte) splits[at];
        }
    }
}
