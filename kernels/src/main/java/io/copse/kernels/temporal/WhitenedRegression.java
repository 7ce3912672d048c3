package io.copse.kernels.temporal;

import static io.copse.kernels.data.Vectors.dot;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.KalmanFactor;
import java.util.ArrayList;
import java.util.List;

/** Least squares under correlated errors, one column at a time, by Gram-Schmidt on the whitened columns. */
final class WhitenedRegression {
    /** A column is dropped if less than this share of its squared length, or of a unit column's, is new. */
    private static final double LEAST_NOVELTY = 1e-8;

    /** Of the whitened labels' expected squared length; an exact fit must not have an infinite gain. */
    private static final double LEAST_RESIDUAL = 1e-6;

    private final KalmanFactor errors;
    private final List<double[]> directions;
    private final double[] residual;

    WhitenedRegression(KalmanFactor errors, double[] labels) {
        this(errors, new ArrayList<>(), errors.whiten(labels));
    }

    private WhitenedRegression(KalmanFactor errors, List<double[]> directions, double[] residual) {
        this.errors = errors;
        this.directions = directions;
        this.residual = residual;
    }

    WhitenedRegression copy() {
        return new WhitenedRegression(errors, new ArrayList<>(directions), residual.clone());
    }

    /** Takes in a column whose entries are about 1 in size. */
    void add(double[] column) {
        if (dot(column, column) < LEAST_NOVELTY * column.length) {
            return;
        }
        double[] direction = errors.whiten(column);
        double whole = dot(direction, direction);
        directions.forEach(earlier -> removeAlong(earlier, direction));
        double novel = dot(direction, direction);
        if (novel > LEAST_NOVELTY * whole) {
            double scale = 1 / Math.sqrt(novel);
            for (int row = 0; row < direction.length; row++) {
                direction[row] *= scale;
            }
            directions.add(direction);
            removeAlong(direction, residual);
        }
    }

    /** The independent columns taken in. */
    int rank() {
        return directions.size();
    }

    /** Up to a constant, with the scale of the errors at its best value. */
    double logLikelihood() {
        return -0.5 * residual.length * Math.log(dot(residual, residual) / residual.length + LEAST_RESIDUAL);
    }

    /** The labels less the fit. */
    double[] residual() {
        return errors.colour(residual);
    }

    private static void removeAlong(double[] unit, double[] vector) {
        Vectors.addScaled(vector, -dot(unit, vector), unit);
    }
}
