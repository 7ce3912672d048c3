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
 * Regularized Loss Minimization" (2013). Parts of a table step side by side as in Ma et al., "Adding vs. Averaging in Distributed
 * Primal-Dual Optimization" (2015). A model is the weight of each key, and then an intercept, which is one more weight about its start.
 *
 * @param weights a row of weight 0 is passed over
 * @param precision of the prior
 */
public record DualAscent(SparseRows rows, double[] labels, double[] weights, Objective objective, double precision) {
    /** The prior variance of the intercept, over that of a weight. A larger one would slow the ascent. */
    static final double INTERCEPT_VARIANCE = 0.25;

    private static final int NEWTON_STEPS = 12;
    private static final double SETTLED_SCORE = 1e-6;

    /** The ascent ends once an epoch's steps, squared, are less than this share of the first one's. */
    private static final double TOLERANCE = 1e-3;

    /** The model of so many keys that gives every row the mean label. Its dual variables are 0. */
    public double[] start(int width) {
        double[] model = new double[width + 1];
        // Half a row of each kind keeps a class that these rows lack at a finite score.
        double prior = objective == Objective.LOGISTIC ? 1 : Double.MIN_NORMAL;
        model[width] = objective.link((Vectors.dot(labels, weights) + prior / 2)
                / (Arrays.stream(weights).sum() + prior));
        return model;
    }

    /**
     * Improves the rows' dual variables in place, and returns what that adds to the model.
     *
     * @param parts how many parts, with this one, add to the same model at once. The more, the shorter each one's steps.
     */
    public double[] improve(double[] model, double[] duals, int parts, int mostEpochs, long seed) {
        int intercept = model.length - 1;
        double[] local = model.clone();
        int[] order =
                IntStream.range(0, rows.count()).filter(row -> weights[row] > 0).toArray();
        double[] reaches =
                Vectors.of(rows.count(), row -> parts * (rows.squaredLength(row) + INTERCEPT_VARIANCE) / precision);
        RandomGenerator random = new Well19937c(seed);
        double first = 0;
        for (int epoch = 0; epoch < mostEpochs; epoch++) {
            MathArrays.shuffle(order, random);
            double squaredSteps = 0;
            for (int row : order) {
                double step =
                        move(row, local[intercept] + rows.dot(row, local), duals[row], reaches[row]) / reaches[row];
                duals[row] += step;
                rows.addTo(local, parts * step / precision, row);
                local[intercept] += INTERCEPT_VARIANCE * parts * step / precision;
                squaredSteps += step * step;
            }
            first = epoch == 0 ? squaredSteps : first;
            if (squaredSteps <= TOLERANCE * first) {
                break;
            }
        }
        return Vectors.of(local.length, key -> (local[key] - model[key]) / parts);
    }

    /** How far a row's score moves when its dual variable becomes its weighted residual. Newton's steps are kept within a bracket. */
    private double move(int row, double score, double dual, double reach) {
        double full = reach * (weights[row] * (labels[row] - objective.mean(score)) - dual);
        double low = Math.min(0, full);
        double high = Math.max(0, full);
        double move = 0;
        for (int step = 0; step < NEWTON_STEPS; step++) {
            double mean = objective.mean(score + move);
            double excess = move - reach * (weights[row] * (labels[row] - mean) - dual);
            if (Math.abs(excess) < SETTLED_SCORE) {
                break;
            }
            low = excess < 0 ? move : low;
            high = excess > 0 ? move : high;
            double next = move - excess / (1 + reach * weights[row] * objective.hessian(mean));
            move = next > low && next < high ? next : (low + high) / 2;
        }
        return move;
    }
}
