package io.copse.kernels.specialist.cotrained;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;

/**
 * Another party's predictions, at points of our own features.
 *
 * @param covariance of their errors
 */
public record Advice(Points points, double[] values, Matrix covariance) {
    public static Advice none(int dimensions) {
        return new Advice(Points.zeros(0, dimensions), new double[0], Matrix.zeros(0, 0));
    }

    public int count() {
        return values.length;
    }

    /** In the units of {@code (label - centre) / spread}, at the same rows' other coordinates. */
    public Advice standardised(Points moved, double centre, double spread) {
        return new Advice(
                moved,
                Vectors.of(count(), at -> (values[at] - centre) / spread),
                covariance.copy().scale(1 / (spread * spread)));
    }
}
