package io.copse.kernels.statespace;

import io.copse.kernels.data.Rows;
import java.io.Serializable;

/**
 * A range of rows reduced to a few state-sized matrices, as a function of the unknown state x at its first row. These
 * are the elements of Särkkä and García-Fernández (2021), "Temporal parallelization of Bayesian smoothers"; we build one
 * per range with a sequential filter, not one per row.
 *
 * @param end the belief after the last row if x is zero
 * @param sensitivity what x adds to the mean of that belief, as a matrix
 * @param logLikelihood of the rows if x is zero; otherwise add {@code score . x - x' information x / 2}
 */
public record RangeMessage(
        double firstTime,
        FilteredState end,
        double[][] sensitivity,
        double logLikelihood,
        double[] score,
        double[][] information)
        implements Serializable {

    /** The sensitivity decays as the filter forgets x. It is cut off before subnormal numbers slow the arithmetic. */
    private static final double FORGOTTEN = 1e-100;

    private static final int ROWS_BETWEEN_CUTS = 32;

    /** For at least one row. */
    public static RangeMessage of(StateSpaceModel model, Rows rows) {
        int width = model.layout().width();
        double firstTime = rows.points().get(0, StateSpaceModel.TIME);
        Filter filter = new Filter(model, new FilteredState(firstTime, new double[width], new double[width][width]));
        double[][] sensitivity = Squares.identity(width);
        double[] score = new double[width];
        double[][] information = new double[width][width];
        double[] effect = new double[width];
        for (int row = 0; row < rows.count(); row++) {
            if (filter.advanceTo(rows.points().get(row, StateSpaceModel.TIME))) {
                filter.transition.applyToRows(sensitivity);
            }
            filter.update(rows, row);
            double precision = 1 / filter.innovationVariance;
            Squares.multiplyTransposed(sensitivity, filter.loading, effect);
            Squares.addScaled(score, filter.innovation * precision, effect);
            Squares.addOuter(information, precision, effect, effect);
            Squares.addOuter(sensitivity, -precision, filter.crossCovariance, effect);
            if (row % ROWS_BETWEEN_CUTS == 0) {
                cutOff(sensitivity);
            }
        }
        return new RangeMessage(firstTime, filter.belief(), sensitivity, filter.logLikelihood(), score, information);
    }

    private static void cutOff(double[][] matrix) {
        for (double[] row : matrix) {
            for (int j = 0; j < row.length; j++) {
                row[j] = Math.abs(row[j]) < FORGOTTEN ? 0 : row[j];
            }
        }
    }
}
