package io.copse.kernels.sparse;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Some linear functions of a sparse row. Keys that it has no weights for count for nothing.
 *
 * @param weights for one key after another, its weight in each function
 */
public record LinearMap(double[] intercepts, float[] weights) implements Serializable {
    /** Each function has the weights of so many keys, and then perhaps an intercept. */
    public static LinearMap of(double[][] functions, int width) {
        float[] weights = new float[width * functions.length];
        for (int at = 0; at < weights.length; at++) {
            weights[at] = (float) functions[at % functions.length][at / functions.length];
        }
        return new LinearMap(
                Vectors.of(functions.length, at -> functions[at].length > width ? functions[at][width] : 0), weights);
    }

    public static LinearMap read(BinaryReader in) {
        double[] intercepts = in.readDoubles();
        int count = in.readInt();
        in.require(count % Math.max(1, intercepts.length) == 0, "weights for other functions");
        return new LinearMap(intercepts, in.readFloats(count));
    }

    public void write(BinaryWriter out) {
        out.writeDoubles(intercepts);
        out.writeInt(weights.length);
        out.writeFloats(weights);
    }

    public int outputs() {
        return intercepts.length;
    }

    /** The sum of the squares of a key's weights. */
    public double squaredWeight(int key) {
        return IntStream.range(key * outputs(), (key + 1) * outputs())
                .mapToDouble(at -> weights[at] * weights[at])
                .sum();
    }

    /** Writes the functions' values for a row, from a place on. */
    public void apply(SparseRows rows, int row, double[] into, int first) {
        System.arraycopy(intercepts, 0, into, first, outputs());
        for (int at = rows.starts()[row]; at < rows.starts()[row + 1]; at++) {
            int own = rows.keys()[at] * outputs();
            for (int output = 0; own < weights.length && output < outputs(); output++) {
                into[first + output] += rows.values()[at] * weights[own + output];
            }
        }
    }
}
