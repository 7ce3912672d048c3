package io.copse.kernels.boosting;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A binary-tree GP (Cohen, Daulton and Osborne, "Log-Linear-Time Gaussian Processes Using Binary Tree Kernels", 2022) cut
 * off after a few splits, which makes it an oblivious tree whose leaves are shrunk towards their ancestors. Unlike the
 * paper's, a split is any cut of one column, and all splits have the same weight.
 *
 * @param borders split {@code d} of a row, bit {@code d} of its leaf, is 1 if its bin in {@code columns[d]} exceeds this
 * @param values of each leaf, for one output after another
 */
record ObliviousTree(int[] columns, int[] borders, float[] values) implements Serializable {
    static final int MOST_DEPTH = 8;

    static ObliviousTree read(BinaryReader in, int width, int outputs) {
        int[] columns = in.readIndices(width);
        int[] borders = in.readIndices(Bins.MOST_BINS);
        in.require(columns.length <= MOST_DEPTH && borders.length == columns.length, "a tree of the wrong depth");
        return new ObliviousTree(columns, borders, in.readFloats(outputs << columns.length));
    }

    void write(BinaryWriter out) {
        out.writeInts(columns);
        out.writeInts(borders);
        out.writeFloats(values);
    }

    int leafAt(BinnedRows binned, int row) {
        int leaf = 0;
        for (int split = 0; split < columns.length; split++) {
            leaf |= ((borders[split] - binned.bytes()[columns[split]][row]) >>> (Integer.SIZE - 1)) << split;
        }
        return leaf;
    }

    void copyValues(int output, double[] table) {
        int count = leaves();
        for (int leaf = 0; leaf < count; leaf++) {
            table[leaf] = values[output * count + leaf];
        }
    }

    int leaves() {
        return 1 << columns.length;
    }

    /** Each leaf gets the weighted sum of the leaves that its rows would reach, had they in some columns the bins of each of the others. */
    ObliviousTree averaged(boolean[] replaced, BinnedRows others, double[] weights) {
        int mask = IntStream.range(0, columns.length)
                .filter(split -> replaced[columns[split]])
                .map(split -> 1 << split)
                .sum();
        double[] byBits = new double[leaves()];
        for (int row = 0; row < weights.length; row++) {
            byBits[leafAt(others, row) & mask] += weights[row];
        }
        double[] sums = new double[values.length];
        for (int bits = 0; bits < byBits.length; bits++) {
            for (int leaf = 0; byBits[bits] != 0 && leaf < sums.length; leaf++) {
                sums[leaf] += byBits[bits] * values[(leaf & ~mask) | bits];
            }
        }
        return with(sums);
    }

    boolean uses(boolean[] wanted) {
        return Arrays.stream(columns).anyMatch(column -> wanted[column]);
    }

    ObliviousTree with(double[] leafValues) {
        float[] rounded = new float[leafValues.length];
        for (int leaf = 0; leaf < rounded.length; leaf++) {
            rounded[leaf] = (float) leafValues[leaf];
        }
        return new ObliviousTree(columns, borders, rounded);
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

        double[] gradient = new double[2 * leaves];
        double[] hessian = new double[2 * leaves];
        for (int leaf = 0; leaf < leaves; leaf++) {
            gradient[leaves + leaf] = sums[2 * leaf];
            hessian[leaves + leaf] = sums[2 * leaf + 1];
        }
        for (int node = 2 * leaves - 1; node > 1; node--) {
            double passed = precision / (precision + hessian[node]);
            gradient[parentOf(node)] += passed * gradient[node];
            hessian[parentOf(node)] += passed * hessian[node];
        }
        double[] means = new double[2 * leaves];
        for (int node = 1; node < 2 * leaves; node++) {
            means[node] = (precision * (node == 1 ? 0 : means[parentOf(node)]) + gradient[node])
                    / (precision + hessian[node]);
        }
        return Arrays.copyOfRange(means, leaves, 2 * leaves);
    }

    private static int parentOf(int node) {
        int half = Integer.highestOneBit(node) / 2;
        return half + (node & (half - 1));
    }
}
