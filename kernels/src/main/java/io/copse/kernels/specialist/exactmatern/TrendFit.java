package io.copse.kernels.specialist.exactmatern;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;

/**
 * The trend by generalised least squares. With M the labels' covariance and H the trend's basis:
 *
 * @param precision the factor of the coefficients' posterior precision, H'M^-1 H and a little more
 * @param weights first a row of M^-1 times what the trend leaves of the labels, then the rows of H'M^-1, whitened by
 *     {@code precision}
 */
record TrendFit(double[] coefficients, Cholesky precision, Matrix weights) {
    /** Vague beside standardised labels, yet it keeps the trend defined on one row or on features that are collinear. */
    static final double PRIOR_VARIANCE = 1e4;

    /**
     * @param solved its first rows are the labels and the trend's terms, each times M^-1
     */
    static TrendFit of(Cell cell, Matrix solved) {
        int count = cell.rows.count();
        Matrix basis = cell.basis(cell.rows.points());
        Matrix solvedBasis = solved.block(1, 0, cell.trendTerms, count);
        Matrix information = Matrix.identity(cell.trendTerms).scale(1 / PRIOR_VARIANCE);
        information.addProduct(1, solvedBasis, false, basis, true);
        Cholesky precision = Cholesky.of(Triangle.of(information));
        double[] coefficients = precision.solve(solvedBasis.times(cell.rows.labels()));

        Matrix alphas = solved.block(0, 0, 1, count);
        alphas.addProduct(-1, Matrix.ofColumn(coefficients), true, solvedBasis, false);
        Matrix weights = Matrix.zeros(1 + cell.trendTerms, count);
        weights.addBlock(0, 0, alphas);
        weights.addBlock(1, 0, precision.whitenRows(solvedBasis.transposed()).transposed());
        return new TrendFit(coefficients, precision, weights);
    }

    /** What integrating over the coefficients adds to the log determinant. */
    double logDeterminant() {
        return precision.logDeterminant() + coefficients.length * Math.log(PRIOR_VARIANCE);
    }
}
