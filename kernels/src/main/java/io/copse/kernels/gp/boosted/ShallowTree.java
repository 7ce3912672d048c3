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
record ShallowTree(int[] columns, int[] borders, float[] values) implements Serializable {
    static final int MOST_DEPTH = 8;

    static ShallowTree read(BinaryReader in, int width) {
        int[] columns = in.readIndices(width);
        int[] borders = in.readIndices(Bins.MOST_BINS);
        in.require(columns.length <= MOST_DEPTH && borders.length == columns.length, "a tree of the wrong depth");
        return new ShallowTree(columns, borders, in.readFloats(1 << columns.length));
    }

    void write(BinaryWriter out) {
        out.writeInts(columns);
        out.writeInts(borders);
        out.writeFloats(values);
    }

    float valueAt(Codes codes, int row) {
        int leaf = 0;
        for (int digit = 0; digit < columns.length; digit++) {
            leaf |= ((borders[digit] - codes.bytes()[columns[digit]][row]) >>> (Integer.SIZE - 1)) << digit;
        }
        return values[leaf];
    }

    ShallowTree with(double[] leafValues) {
        float[] rounded = new float[leafValues.length];
        for (int leaf = 0; leaf < rounded.length; leaf++) {
            rounded[leaf] = (float) leafValues[leaf];
        }
        return new ShallowTree(columns, borders, rounded);
    }

    /**
     * The posterior mean of each leaf, when the root and every node below it add an independent Gaussian step.
     *
     * @param sums each leaf's weighted sum of labels, and then its weight
     * @param precision of a step, in rows of weight 1
     */
    static double[] posteriorMeans(double[] sums, double precision) {
        int leaves = sums.length / 2;
        // Node k of a level of n nodes is at n + k, and its children are nodes k and k + n of the next.

        double[] pull = new double[2 * leaves];
        double[] mass = new double[2 * leaves];
        for (int leaf = 0; leaf < leaves; leaf++) {
            pull[leaves + leaf] = sums[2 * leaf];
            mass[leaves + leaf] = sums[2 * leaf + 1];
        }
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
}
