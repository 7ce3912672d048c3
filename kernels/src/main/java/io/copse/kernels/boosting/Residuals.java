package io.copse.kernels.boosting;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;

/** Some rows, and what a growing sum of trees predicts for them so far. One thread's workspace. */
final class Residuals {
    final BinnedRows binned;
    private final SumScale scale;
    private final double[] labels;
    private final double[] weights;

    private final double[] fitted;

    private final Leaves leaves;

    Residuals(Rows rows, BinnedRows binned, TreeSum start) {
        this.binned = binned;
        scale = start.scale;
        leaves = new Leaves(binned);
        labels = rows.labels();
        weights = rows.weights();
        fitted = start.first(0).predict(rows.points(), binned);
    }

    double gradient(int row) {
        return weights[row] * (labels[row] - fitted[row]);
    }

    double hessian(int row) {
        return weights[row] * scale.curvatureAt(fitted[row]);
    }

    /** What a row counts for when splits are chosen. By its curvature, the search would chase stray labels among rows that are nearly sure. */
    double searchHessian(int row) {
        return scale == SumScale.LOGIT ? weights[row] : hessian(row);
    }

    /** Sends the rows down a tree, for the next two methods. */
    void enter(ObliviousTree tree) {
        leaves.in(tree);
    }

    /** The gradient and the hessian of each leaf, side by side. */
    double[] sumByLeaf(int leafCount) {
        double[] sums = new double[2 * leafCount];
        byte[] leafOf = leaves.ofRow;
        for (int row = 0; row < fitted.length; row++) {
            int slot = (2 * leafOf[row]) & (sums.length - 1);
            sums[slot] += gradient(row);
            sums[(slot + 1) & (sums.length - 1)] += hessian(row);
        }
        return sums;
    }

    void add(float[] values) {
        byte[] leafOf = leaves.ofRow;
        if (scale != SumScale.MEAN) {
            double[] factors = Vectors.of(values.length, leaf -> Math.exp(values[leaf]));
            for (int row = 0; row < fitted.length; row++) {
                double raised = fitted[row] * factors[leafOf[row] & (factors.length - 1)];
                fitted[row] = scale == SumScale.LOG ? raised : raised / (raised + (1 - fitted[row]));
            }
        } else {
            for (int row = 0; row < fitted.length; row++) {
                fitted[row] += values[leafOf[row] & (values.length - 1)];
            }
        }
    }

    /** The weighted squared error, or for probabilities the log loss. */
    double error() {
        double sum = 0;
        for (int row = 0; row < fitted.length; row++) {
            sum += scale == SumScale.LOGIT
                    ? -weights[row] * Math.log(Math.max(Double.MIN_NORMAL, 1 - Math.abs(labels[row] - fitted[row])))
                    : gradient(row) * (labels[row] - fitted[row]);
        }
        return sum;
    }
}
