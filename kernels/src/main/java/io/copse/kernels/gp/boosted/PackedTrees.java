package io.copse.kernels.gp.boosted;

import java.util.List;

/**
 * Trees laid end to end for single rows. As in QuickScorer (Lucchese et al., 2015), digits are sorted by border within each column.
 * Unlike there, a row starts from the leaves of a middling one, and flips only the digits whose borders lie between the two.
 */
final class PackedTrees {
    /** For each column, its digits by ascending border, each as the tree over the byte of the leaf's bit. */
    private final int[][] digits;

    /** For each column and code, how many of those digits are 1. */
    private final int[][] ones;

    /** Of a row for which the first half of each column's digits are 1. */
    private final byte[] middlingLeaves;

    private final float[] values;
    private final int depth;

    PackedTrees(List<ShallowTree> trees, int columns) {
        depth = trees.stream().mapToInt(tree -> tree.columns().length).max().orElse(0);
        values = new float[trees.size() << depth];
        ones = new int[columns][Bins.MOST_BINS + 1];
        for (ShallowTree tree : trees) {
            for (int digit = 0; digit < tree.columns().length; digit++) {
                ones[tree.columns()[digit]][tree.borders()[digit] + 1]++;
            }
        }
        digits = new int[columns][];
        int[][] next = new int[columns][];
        for (int column = 0; column < columns; column++) {
            for (int code = 0; code < Bins.MOST_BINS; code++) {
                ones[column][code + 1] += ones[column][code];
            }
            digits[column] = new int[ones[column][Bins.MOST_BINS]];
            next[column] = ones[column].clone();
        }
        for (int index = 0; index < trees.size(); index++) {
            ShallowTree tree = trees.get(index);
            for (int digit = 0; digit < tree.columns().length; digit++) {
                int column = tree.columns()[digit];
                digits[column][next[column][tree.borders()[digit]]++] = (index << Byte.SIZE) | (1 << digit);
            }
            System.arraycopy(tree.values(), 0, values, index << depth, tree.values().length);
        }
        middlingLeaves = new byte[trees.size()];
        for (int[] own : digits) {
            flip(own, 0, own.length / 2, middlingLeaves);
        }
    }

    /** Adds the first so many trees by fours, rounded as a batch's are. */
    double addByFours(double start, int count, byte[] codes) {
        byte[] leaves = middlingLeaves.clone();
        for (int column = 0; column < digits.length; column++) {
            int middle = digits[column].length / 2;
            int own = ones[column][codes[column]];
            flip(digits[column], Math.min(middle, own), Math.max(middle, own), leaves);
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

    private static void flip(int[] digits, int from, int to, byte[] leaves) {
        for (int at = from; at < to; at++) {
            leaves[digits[at] >>> Byte.SIZE] ^= (byte) digits[at];
        }
    }
}
