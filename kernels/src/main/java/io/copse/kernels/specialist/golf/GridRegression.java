package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A mean that is linear in some covariates and in the coordinates. Its coefficients are drawn with the field integrated out, as Gu and
 * Li do, since given the field they would hardly move.
 */
final class GridRegression {
    /** Of a coefficient, where the labels and the columns are standardised. */
    private static final double PRIOR_VARIANCE = 4;

    private final List<double[]> columns;
    private final double[] coefficients;
    private final double[] mean;

    /** The covariates are standardised and have a value in every cell. The coordinates count only if the mean is sloped. */
    GridRegression(double[][] lines, List<double[]> covariates, boolean sloped) {
        mean = new double[GappyGrid.stride(lines, lines.length)];
        columns = new ArrayList<>(covariates);
        for (int axis = 0; sloped && axis < lines.length; axis++) {
            double[] line = SiteTrends.basis(lines[axis])[1];
            int stride = GappyGrid.stride(lines, axis);
            columns.add(Vectors.of(mean.length, cell -> line[cell / stride % line.length]));
        }
        coefficients = new double[columns.size()];
    }

    /** The covariates' come first. Every update changes them, and the mean. */
    double[] coefficients() {
        return coefficients;
    }

    double[] mean() {
        return mean;
    }

    /** Draws the coefficients, given the complete grid less the present mean, and returns the mean's change. */
    double[] update(
            double[] residuals, GolfProcess process, GolfLoadings loadings, double noise, SplittableRandom random) {
        if (columns.isEmpty()) {
            return new double[mean.length];
        }
        Triangle precision = Triangle.zeros(columns.size());
        double[] pull = new double[columns.size()];
        for (int term = 0; term < pull.length; term++) {
            // What the smoother leaves of a column is the noise times the inverse covariance times it.
            double[] left = Vectors.plus(columns.get(term), -1, process.smooth(columns.get(term), loadings));
            for (int other = 0; other <= term; other++) {
                precision.set(other, term, Vectors.dot(left, columns.get(other)) / noise);
            }
            precision.addToDiagonal(term, 1 / PRIOR_VARIANCE);
            pull[term] = Vectors.dot(left, residuals) / noise - coefficients[term] / PRIOR_VARIANCE;
        }
        Cholesky factor = Cholesky.of(precision);
        double[] moves = factor.backSubstitute(
                Vectors.plus(factor.whiten(pull), 1, Vectors.of(pull.length, term -> random.nextGaussian())));
        double[] change = new double[mean.length];
        for (int term = 0; term < moves.length; term++) {
            Vectors.addScaled(change, moves[term], columns.get(term));
        }
        Vectors.addScaled(coefficients, 1, moves);
        Vectors.addScaled(mean, 1, change);
        return change;
    }
}
