package io.copse.kernels.boosting;

import java.util.Arrays;

/**
 * The rows that choose a tree's splits, and those of them to count at the present level. A row's gradient and hessian
 * are rounded to the two halves of one long, so that one addition counts both. One thread's workspace.
 */
final class CountedRows {
    /** What the sizes of all gradients, or all hessians, are scaled to sum to. */
    private static final double FULL_SCALE = 1 << 30;

    /** What one more leaf gains by chance. */
    double chanceGain;

    float gradientUnit;
    float hessianUnit;

    private final long[] packed;
    private final int[] nodes;
    private int[] sample = {};

    private final int[] countedRows;
    private final int[] countedStarts;
    private final long[] countedPacked;
    private int count;

    CountedRows(int size) {
        packed = new long[size];
        nodes = new int[size];
        countedRows = new int[size];
        countedStarts = new int[size];
        countedPacked = new long[size];
    }

    /** All rows are counted, at the root. */
    void begin(int[] rows, double[] descents, double[] curvatures) {
        sample = rows;
        double gradients = Float.MIN_NORMAL * FULL_SCALE;
        double hessians = gradients;
        double squares = 0;
        for (int at = 0; at < rows.length; at++) {
            double descent = descents[at];
            gradients += Math.abs(descent);
            squares += descent * descent;
            hessians += curvatures[at];
        }
        chanceGain = squares / hessians;
        gradientUnit = (float) (gradients / FULL_SCALE);
        hessianUnit = (float) (hessians / FULL_SCALE);
        pack(descents, curvatures, FULL_SCALE / gradients, FULL_SCALE / hessians);
        Arrays.fill(nodes, 0);
        countAll(0);
    }

    /** Takes the first split away, so that the later ones move up a level. */
    void dropFirstSplit() {
        for (int at = 0; at < nodes.length; at++) {
            nodes[at] >>>= 1;
        }
    }

    /** Counts every row, in its own node. */
    void countAll(int binsPerNode) {
        count = nodes.length;
        for (int at = 0; at < count; at++) {
            countedStarts[at] = nodes[at] * binsPerNode;
        }
        System.arraycopy(sample, 0, countedRows, 0, count);
        System.arraycopy(packed, 0, countedPacked, 0, count);
    }

    /** Cuts every node, and goes on to count the smaller side. Returns whether that is the upper one. */
    boolean split(byte[] column, int border, int level, int binsPerNode) {
        int upper = 0;
        for (int at = 0; at < nodes.length; at++) {
            int bit = (border - column[sample[at]]) >>> (Integer.SIZE - 1);
            nodes[at] |= bit << level;
            upper += bit;
        }
        boolean countsUpper = 2 * upper < nodes.length;
        keepSide(countsUpper ? 0 : 1, level, binsPerNode);
        return countsUpper;
    }

    /** Adds each counted row to its parent node's bin in each column. */
    void addTo(long[] sums, byte[][] columns, int[] starts) {
        int column = 0;
        for (; column + 3 < columns.length; column += 4) {
            addFour(sums, columns, starts, column);
        }
        for (; column < columns.length; column++) {
            addOne(sums, columns[column], starts[column]);
        }
    }

    private void pack(double[] descents, double[] curvatures, double gradientScale, double hessianScale) {
        for (int at = 0; at < packed.length; at++) {
            packed[at] = ((long) (gradientScale * descents[at]) << Integer.SIZE)
                    + (long) (hessianScale * curvatures[at] + 0.5);
        }
    }

    /** Every row is written, and the next overwrites one of the other side, which avoids a branch. */
    private void keepSide(int otherSide, int level, int binsPerNode) {
        int kept = 0;
        for (int at = 0; at < nodes.length; at++) {
            countedRows[kept] = sample[at];
            countedStarts[kept] = (nodes[at] & ((1 << level) - 1)) * binsPerNode;
            countedPacked[kept] = packed[at];
            kept += (nodes[at] >>> level) ^ otherSide;
        }
        count = kept;
    }

    /** In one column, successive rows often wait for the same bin. Four columns keep the processor busy. */
    private void addFour(long[] sums, byte[][] columns, int[] starts, int from) {
        byte[] first = columns[from];
        byte[] second = columns[from + 1];
        byte[] third = columns[from + 2];
        byte[] fourth = columns[from + 3];
        int firstStart = starts[from];
        int secondStart = starts[from + 1];
        int thirdStart = starts[from + 2];
        int fourthStart = starts[from + 3];
        for (int at = 0; at < count; at++) {
            int row = countedRows[at];
            int node = countedStarts[at];
            long both = countedPacked[at];
            sums[node + firstStart + first[row]] += both;
            sums[node + secondStart + second[row]] += both;
            sums[node + thirdStart + third[row]] += both;
            sums[node + fourthStart + fourth[row]] += both;
        }
    }

    private void addOne(long[] sums, byte[] column, int start) {
        for (int at = 0; at < count; at++) {
            sums[countedStarts[at] + start + column[countedRows[at]]] += countedPacked[at];
        }
    }
}
