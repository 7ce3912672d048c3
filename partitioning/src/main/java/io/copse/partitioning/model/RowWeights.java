package io.copse.partitioning.model;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.likelihood.LatentGaussians;
import java.io.Serializable;

/**
 * How a query's weight sets its noise.
 *
 * @param column empty if the model was trained without weights, or before they were saved
 * @param mean the weight of a row whose noise is the model's
 */
public record RowWeights(String column, double mean) implements Serializable {
    public static final RowWeights NONE = new RowWeights("", 1);

    public static RowWeights read(BinaryReader in) {
        return new RowWeights(in.readString(), in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeString(column);
        out.writeDouble(mean);
    }

    public boolean areUsed() {
        return !column.isEmpty();
    }

    /** A weight that is missing, or not positive and finite, counts as the mean. */
    void divideNoise(LatentGaussians predictions, double[] weights) {
        for (int row = 0; areUsed() && row < weights.length; row++) {
            predictions.noise()[row] *= weights[row] > 0 && Double.isFinite(weights[row]) ? mean / weights[row] : 1;
        }
    }
}
