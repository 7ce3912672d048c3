package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.linalg.Matrix;
import java.util.List;

/**
 * What is kept of one time. The filter and the smoother each carry a matrix whose first column is a mean and whose others
 * are a factor. At any place, its next value is a mixture of its last, moved in time, and of that place's prior
 * covariance with the actions. So the mixtures are all that a prediction needs, and none has a row for each site.
 *
 * @param onEffects the prior covariance of the linear effects with the actions
 * @param forward the filter's mixture
 * @param backward the smoother's mixture
 * @param coupling the inner products of the filter's factor before this time with the smoother's columns at it
 */
record BudgetStep(
        double time, BudgetActions actions, Matrix onEffects, Matrix forward, Matrix backward, Matrix coupling) {
    static BudgetStep read(BinaryReader in, int sites) {
        return new BudgetStep(
                in.readDouble(), BudgetActions.read(in, sites), matrix(in), matrix(in), matrix(in), matrix(in));
    }

    void write(BinaryWriter out) {
        out.writeDouble(time);
        actions.write(out);
        for (Matrix matrix : List.of(onEffects, forward, backward, coupling)) {
            out.writeInt(matrix.rows());
            out.writeInt(matrix.columns());
            out.writeDoubles(matrix.values());
        }
    }

    /** Whether it joins a filter and a smoother that arrive with so many columns. */
    boolean fits(int effects, int filtered, int smoothed) {
        int sums = actions.count();
        return onEffects.rows() == effects
                && onEffects.columns() == sums
                && forward.rows() == filtered + sums
                && backward.rows() == smoothed + sums
                && coupling.rows() == filtered - 1
                && coupling.columns() == backward.columns();
    }

    private static Matrix matrix(BinaryReader in) {
        int rows = in.readInt();
        int columns = in.readInt();
        double[] values = in.readDoubles();
        in.require(rows >= 0 && columns > 0 && (long) rows * columns == values.length, "a matrix of the wrong shape");
        return new Matrix(values, rows, columns);
    }
}
