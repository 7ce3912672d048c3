package io.copse.kernels.forecast;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import java.io.Serializable;
import java.util.Arrays;

/**
 * How known drivers move some rows of a series: a label is {@code gain * adjusted + shift}.
 *
 * @param varianceFactors by how much each adjusted label is less sure than a usual one
 */
public record Adjustment(double[] gains, double[] shifts, double[] varianceFactors) implements Serializable {
    public static Adjustment none(int rows) {
        return new Adjustment(Vectors.filled(rows, 1), new double[rows], Vectors.filled(rows, 1));
    }

    public Adjustment select(int[] rows) {
        return new Adjustment(
                Indices.select(gains, rows), Indices.select(shifts, rows), Indices.select(varianceFactors, rows));
    }

    /** The rows as they would have been on a usual day. */
    public Rows remove(Rows rows) {
        return new Rows(
                rows.points(),
                Vectors.of(rows.count(), row -> (rows.labels()[row] - shifts[row]) / gains[row]),
                Vectors.of(rows.count(), row -> rows.weights()[row] / varianceFactors[row]));
    }

    public double restore(int row, double adjusted) {
        return gains[row] * adjusted + shifts[row];
    }

    /** In place, and without the variance factors. */
    public LatentGaussians restore(LatentGaussians adjusted) {
        for (int row = 0; row < gains.length; row++) {
            adjusted.mean()[row] = restore(row, adjusted.mean()[row]);
            adjusted.variance()[row] *= gains[row] * gains[row];
            adjusted.noise()[row] *= gains[row] * gains[row];
        }
        return adjusted;
    }

    /** Applies the variance factors, in place. */
    public LatentGaussians widen(LatentGaussians adjusted) {
        Arrays.setAll(adjusted.variance(), row -> adjusted.variance()[row] * varianceFactors[row]);
        Arrays.setAll(adjusted.noise(), row -> adjusted.noise()[row] * varianceFactors[row]);
        return adjusted;
    }
}
