package io.copse.kernels.tree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import java.util.Arrays;

/**
 * The hyperparameters of a binary-tree kernel. Bits are ordered by falling height. Two keys have covariance {@code top}
 * less the height of the first bit in which they differ, where {@code top} is the greatest height plus the variance of
 * a constant mean.
 *
 * @param logs the logarithms of each bit's height, then of the constant's variance, then of the noise variance
 */
public record TreeKernel(double[] logs) {
    static TreeKernel read(int bits, BinaryReader in) {
        return new TreeKernel(in.readDoubles(bits + 2));
    }

    void write(BinaryWriter out) {
        out.writeDoubles(logs);
    }

    int bits() {
        return logs.length - 2;
    }

    double constantVariance() {
        return Math.exp(logs[bits()]);
    }

    double noiseVariance() {
        return Math.exp(logs[bits() + 1]);
    }

    /** The bit at each rank. */
    int[] order() {
        return Indices.ascending(Arrays.stream(logs, 0, bits()).map(log -> -log).toArray());
    }

    /** The height at each rank, and then 0 for the leaves. */
    double[] heights(int[] order) {
        double[] heights = new double[order.length + 1];
        for (int rank = 0; rank < order.length; rank++) {
            heights[rank] = Math.exp(logs[order[rank]]);
        }
        return heights;
    }
}
