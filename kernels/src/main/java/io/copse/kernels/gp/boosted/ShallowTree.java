package io.copse.kernels.gp.boosted;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A binary-tree GP (Cohen, Daulton and Osborne, "Log-Linear-Time Gaussian Processes Using Binary Tree Kernels", 2022) cut
 * off after a few digits, which makes it an oblivious tree whose leaves are shrunk towards their ancestors. Unlike the
 * paper's, a digit is any cut of one column, and all digits have the same weight.
 *
 * @param borders digit {@code d} of a row, bit {@code d} of its leaf, is 1 if its code in {@code columns[d]} exceeds this
 * @param values of each leaf
 */
record ShallowTree(int[] columns, int[] borders, double[] values) implements Serializable {
    static final int MOST_DEPTH = 8;

    static ShallowTree read(BinaryReader in, int width) {
        int[] columns = in.readIndices(width);
        int[] borders = in.readInts();
        in.require(columns.length <= MOST_DEPTH && borders.length == columns.length, "a tree of the wrong depth");
        return new ShallowTree(columns, borders, in.readDoubles(1 << columns.length));
    }

    void write(BinaryWriter out) {
        out.writeInts(columns);
        out.writeInts(borders);
        out.writeDoubles(values);
    }

    void findLeaves(int[][] codes, int[] leaves) {
        Arrays.fill(leaves, 0);
        for (int digit = 0; digit < columns.length; digit++) {
            addDigit(codes[columns[digit]], borders[digit], digit, leaves);
        }
    }

    /**
     * The posterior mean of each leaf, when the root and every node below it add an independent Gaussian step.
     *
     * @param sums each leaf's weighted sum of labels
     * @param precision of a step, in rows of weight 1
     */
    static double[] posteriorMeans(double[] sums, double[] weights, double precision) {
        // Node k of a level of n nodes is at n + k, and its children are nodes k and k + n of the next.
        int leaves = sums.length;
        double[] pull = new double[2 * leaves];
        double[] mass = new double[2 * leaves];
        System.arraycopy(sums, 0, pull, leaves, leaves);
        System.arraycopy(weights, 0, mass, leaves, leaves);
        for (int node = 2 * leaves - 1; node > 1; node--) {
            double passed = precision / (precision + mass[node]);
            pull[parentOf(node)] += passed * pull[node];
            mass[parentOf(node)] += passed * mass[node];
        }
        double[] means = new double[2 * leaves];
        for (int node = 1; node < 2 * leaves; node++) {
            means[node] = (precision * (node == 1 ? 0 : means[parentOf(node)]) + pull[node]) / (precision + mass[node]);
        }
        return Arrays.copyOfRange(means, leaves, 2 * leaves);
    }

    private static int parentOf(int node) {
        int half = Integer.highestOneBit(node) / 2;
        return half + (node & (half - 1));
    }

    /** Free of branches, so that the compiler vectorises it. */
    private static void addDigit(int[] codes, int border, int digit, int[] leaves) {
        for (int row = 0; row < leaves.length; row++) {
            leaves[row] |= ((border - codes[row]) >>> 31) << digit;
        }
    }
}
