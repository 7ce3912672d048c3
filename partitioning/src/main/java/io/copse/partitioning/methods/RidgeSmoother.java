package io.copse.partitioning.methods;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.stream.IntStream;

/**
 * A ridge regression on each coordinate and a bend of it: a model that is quick enough to compare scales of the label by.
 *
 * @param whitened the terms times the inverse factor of their penalised products, so that the hat matrix is its square
 */
record RidgeSmoother(Matrix whitened, double[] leverages) {
    private static final double PENALTY = 3;

    static RidgeSmoother of(Points points, int mostTerms) {
        int used = Math.min(points.dimensions(), mostTerms / 2);
        Matrix terms = Matrix.zeros(points.count(), 2 * used + 1);
        for (int row = 0; row < points.count(); row++) {
            terms.set(row, 2 * used, 1);
            for (int axis = 0; axis < used; axis++) {
                double value = points.get(row, axis);
                double tamed = Math.signum(value) * Math.log1p(Math.abs(value));
                terms.set(row, 2 * axis, tamed);
                terms.set(row, 2 * axis + 1, Math.abs(value));
            }
        }
        Triangle products = Triangle.of(terms.transposeTimes(terms));
        IntStream.range(0, products.size()).forEach(term -> products.addToDiagonal(term, PENALTY));
        Matrix whitened = Cholesky.of(products).whitenRows(terms);
        return new RidgeSmoother(whitened, whitened.rowSquares());
    }

    double leaveOneOutError(double[] labels) {
        double[] fitted =
                whitened.times(whitened.transposeTimes(Matrix.ofColumn(labels)).values());
        return Spread.of(Vectors.of(
                        labels.length, row -> Math.pow((labels[row] - fitted[row]) / (1 - leverages[row]), 2)))
                .mean();
    }
}
