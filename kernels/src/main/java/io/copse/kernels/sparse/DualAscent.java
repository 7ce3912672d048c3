package io.copse.kernels.sparse;

import io.copse.kernels.data.SparseRows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.apache.commons.math3.util.MathArrays;

/**
 * A linear model with a Gaussian prior on its weights, by Shalev-Shwartz and Zhang, "Stochastic Dual Coordinate Ascent Methods for
 * Regularized Loss Minimization" (2013). The intercept is one more weight, about the link of the mean label.
 */
public final class DualAscent {
    /** The prior variance of the intercept, over that of a weight. A larger one would slow the ascent. */
    static final double INTERCEPT_VARIANCE = 0.25;

    private static final int MOST_EPOCHS = 30;
    private static final int NEWTON_STEPS = 12;
    private static final double SETTLED_SCORE = 1e-6;

    private DualAscent() {}

    /**
     * The weight of each key below the width, and then the intercept.
     *
     * @param weights a row of weight 0 is passed over
     * @param precision of the prior
     * @param tolerance it ends once an epoch's steps, squared, are less than this share of the first one's
     */
    public static double[] fit(
            SparseRows rows,
            int width,
            double[] labels,
            double[] weights,
            Objective objective,
            double precision,
            double tolerance) {
        double[] slopes = new double[width + 1];
        // Half a row of each kind keeps a class that these rows lack at a finite score.
        double prior = objective == Objective.LOGISTIC ? 1 : Double.MIN_NORMAL;
        slopes[width] = objective.link((Vectors.dot(labels, weights) + prior / 2)
                / (Arrays.stream(weights).sum() + prior));
        int[] order =
                IntStream.range(0, rows.count()).filter(row -> weights[row] > 0).toArray();
        double[] reaches = Vectors.of(rows.count(), row -> (rows.squaredLength(row) + INTERCEPT_VARIANCE) / precision);
        double[] duals = new double[rows.count()];
        RandomGenerator random = new Well19937c(0);
        double first = 0;
        for (int epoch = 0; epoch < MOST_EPOCHS; epoch++) {
            MathArrays.shuffle(order, random);
            double squaredSteps = 0;
            for (int row : order) {
                double score = slopes[width] + rows.dot(row, slopes);
                double step =
                        move(objective, score, labels[row], weights[row], duals[row], reaches[row]) / reaches[row];
                duals[row] += step;
                rows.addTo(slopes, step / precision, row);
                slopes[width] += INTERCEPT_VARIANCE * step / precision;
                squaredSteps += step * step;
            }
            first = epoch == 0 ? squaredSteps : first;
            if (squaredSteps <= tolerance * first) {
                break;
            }
        }
        return slopes;
    }

    /** How far a row's score moves when its dual variable becomes its weighted residual. Newton's steps are kept within a bracket. */
    private static double move(
            Objective objective, double score, double label, double weight, double dual, double reach) {
        double full = reach * (weight * (label - objective.mean(score)) - dual);
        double low = Math.min(0, full);
        double high = Math.max(0, full);
        double move = 0;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double mean = objective.mean(score + move);
            double excess = move - reach * (weight * (label - mean) - dual);
            if (Math.abs(excess) < SETTLED_SCORE) {
                break;
            }
            low = excess < 0 ? move : low;
            high = excess > 0 ? move : high;
            double next = move - excess / (1 + reach * weight * objective.hessian(mean));
            move = next > low && next < high ? next : (low + high) / 2;
        }
        return move;
    }
}
