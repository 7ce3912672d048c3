package io.copse.kernels.specialist.tucker;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import java.util.ArrayList;
import java.util.List;

/** For each row, the Kronecker product of its loadings on every axis. The first axis varies fastest. */
final class LoadingProducts {
    private final List<Matrix> loadings;

    /** The products over no axis, the first, the first two, and so on. */
    private final List<Matrix> partial = new ArrayList<>();

    private final int rows;

    LoadingProducts(List<Matrix> loadings, double scale, int rows) {
        this.loadings = loadings;
        this.rows = rows;
        partial.add(Matrix.ofColumn(Vectors.filled(rows, scale)));
        for (Matrix axis : loadings) {
            Matrix before = all();
            Matrix after = Matrix.zeros(rows, before.columns() * axis.columns());
            for (int rank = 0; rank < axis.columns(); rank++) {
                for (int column = 0; column < before.columns(); column++) {
                    addProducts(after, rank * before.columns() + column, before, column, axis, rank);
                }
            }
            partial.add(after);
        }
    }

    Matrix all() {
        return partial.get(partial.size() - 1);
    }

    /** Turns slopes by {@link #all} into slopes by each axis's loadings, at about twice the cost of the products. */
    Matrix[] pullBack(Matrix byAll) {
        Matrix[] byLoadings = new Matrix[loadings.size()];
        Matrix byAfter = byAll;
        for (int axis = byLoadings.length - 1; axis >= 0; axis--) {
            Matrix before = partial.get(axis);
            Matrix own = loadings.get(axis);
            Matrix byBefore = Matrix.zeros(rows, before.columns());
            byLoadings[axis] = Matrix.zeros(rows, own.columns());
            for (int rank = 0; rank < own.columns(); rank++) {
                for (int column = 0; column < before.columns(); column++) {
                    int both = rank * before.columns() + column;
                    addProducts(byLoadings[axis], rank, byAfter, both, before, column);
                    addProducts(byBefore, column, byAfter, both, own, rank);
                }
            }
            byAfter = byBefore;
        }
        return byLoadings;
    }

    private void addProducts(Matrix sums, int sumColumn, Matrix left, int leftColumn, Matrix right, int rightColumn) {
        for (int row = 0; row < rows; row++) {
            sums.add(row, sumColumn, left.get(row, leftColumn) * right.get(row, rightColumn));
        }
    }
}
