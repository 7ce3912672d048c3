package io.copse.kernels.boosting;

import io.copse.kernels.Rule;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;

/** Some rows, and what a growing sum of trees predicts for them so far. One thread's workspace. */
final class Residuals {
    final BinnedRows binned;
    private final Objective objective;
    private final boolean searchesByWeight;
    private final double[] labels;
    private final double[] weights;

    private final double[] fitted;

    private final Leaves leaves;

    Residuals(Rows rows, BinnedRows binned, TreeSum start) {
        this(
                start.objective,
                binned,
                rows.labels(),
                rows.weights(),
                start.first(0).predict(rows.points(), binned));
    }

    /** It changes the fitted means in place. */
    Residuals(Objective objective, BinnedRows binned, double[] labels, double[] weights, double[] fitted) {
        this.binned = binned;
        this.objective = objective;
        this.labels = labels;
        this.weights = weights;
        this.fitted = fitted;
        searchesByWeight = objective == Objective.LOGISTIC && Rule.FLAT_SEARCH.isOn();
        leaves = new Leaves(binned);
    }

    /** The negative gradient. */
    double descent(int row) {
        return -weights[row] * objective.gradient(labels[row], fitted[row]);
    }

    double hessian(int row) {
        return weights[row] * objective.hessian(fitted[row]);
    }

    /** What a row counts for when splits are chosen. By its curvature, the search would chase stray labels among rows that are nearly sure. */
    double searchHessian(int row) {
        return searchesByWeight ? weights[row] : hessian(row);
    }

    /** Sends the rows down a tree, for {@link #add}. */
    void enter(ObliviousTree tree) {
        leaves.in(tree);
    }

    /** Enters a tree, and gives the negative gradient and the Hessian of each leaf, side by side. */
    double[] sumByLeaf(ObliviousTree tree) {
        enter(tree);
        double[] sums = new double[2 << tree.columns().length];
        byte[] leafOf = leaves.ofRow;
        for (int row = 0; row < fitted.length; row++) {
            int slot = (2 * leafOf[row]) & (sums.length - 1);
            sums[slot] += descent(row);
            sums[(slot + 1) & (sums.length - 1)] += hessian(row);
        }
        return sums;
    }

    void add(float[] values) {
        byte[] leafOf = leaves.ofRow;
        if (objective != Objective.SQUARED_ERROR) {
            double[] factors = Vectors.of(values.length, leaf -> Math.exp(values[leaf]));
            for (int row = 0; row < fitted.length; row++) {
                double raised = fitted[row] * factors[leafOf[row] & (factors.length - 1)];
                fitted[row] = objective == Objective.POISSON ? raised : raised / (raised + (1 - fitted[row]));
            }
        } else {
            for (int row = 0; row < fitted.length; row++) {
                fitted[row] += values[leafOf[row] & (values.length - 1)];
            }
        }
    }

    /** The weighted loss. A number is judged by its squared error, whatever objective fits it. */
    double error() {
        Objective judged = objective == Objective.POISSON ? Objective.SQUARED_ERROR : objective;
        double sum = 0;
        for (int row = 0; row < fitted.length; row++) {
            sum += weights[row] * judged.loss(labels[row], fitted[row]);
        }
        return sum;
    }
}
