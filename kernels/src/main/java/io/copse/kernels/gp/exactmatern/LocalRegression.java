package io.copse.kernels.gp.exactmatern;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;

/**
 * The function at one point, regressed on the labels of a few rows.
 *
 * @param variance the latent variance that those rows leave, which is never less than all rows would
 */
record LocalRegression(double[] coefficients, double variance) {

    static LocalRegression of(ProductMatern kernel, Rows rows, int[] neighbours, Points queries, int query) {
        AxisKernel[] axes = kernel.axes();
        Points near = rows.points().select(neighbours);
        Triangle among = Triangle.zeros(neighbours.length);
        double[] towards = new double[neighbours.length];
        for (int j = 0, at = 0; j < neighbours.length; j++) {
            for (int i = 0; i <= j; i++) {
                among.values()[at++] = AxisKernel.product(axes, 0, near, i, near, j);
            }
            among.addToDiagonal(j, kernel.noiseVariance() / rows.weights()[neighbours[j]] / kernel.variance());
            towards[j] = AxisKernel.product(axes, 0, near, j, queries, query);
        }
        double[] coefficients = Cholesky.of(among).solve(towards);
        double unexplained = 1;
        for (int j = 0; j < neighbours.length; j++) {
            unexplained -= coefficients[j] * towards[j];
        }
        return new LocalRegression(coefficients, kernel.variance() * Math.max(0, unexplained));
    }
}
