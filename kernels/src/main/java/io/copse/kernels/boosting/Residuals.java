package io.copse.kernels.boosting;

import static io.copse.kernels.Defaults.Boosting.FLAT_SHARE;
import static io.copse.kernels.Defaults.Boosting.SEARCHED_DIRECTIONS;

import io.copse.kernels.Rule;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Some rows, and what a growing sum of trees predicts for them so far. One thread's workspace. */
final class Residuals {
    private static final int STRETCH_ROWS = 128;

    final BinnedRows binned;
    private final Objective objective;
    private final int outputs;
    private final double flatShare;

    /** Like the fitted means, for one output after another. */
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

    /** It changes the fitted means in place. If there are several for each row, the labels number classes. */
    Residuals(Objective objective, BinnedRows binned, double[] labels, double[] weights, double[] fitted) {
        this.binned = binned;
        this.objective = objective;
        outputs = labels.length == 0 ? 1 : fitted.length / labels.length;
        this.labels = Indicators.plain(labels, outputs);
        this.weights = weights;
        this.fitted = fitted;
        flatShare = objective.isOfClasses() && Rule.FLAT_SEARCH.isOn() ? FLAT_SHARE : 0;
        leaves = new Leaves(binned);
    }

    /** How many mixtures of the outputs' gradients a search follows. Those of a softmax sum to 0, so one is redundant. */
    int directions() {
        return Math.max(1, Math.min(SEARCHED_DIRECTIONS, outputs - 1));
    }

    /**
     * By direction and row, the negative gradients that choose a tree's splits. Those of many classes are projected on a few random
     * directions, as in Iosipoi and Vakhrushev, "SketchBoost" (2022). Ours are orthogonal, which is exact for few classes.
     */
    double[][] searchedDescents(int[] rows) {
        double[][] descents = new double[directions()][rows.length];
        if (outputs == 1) {
            Arrays.setAll(descents[0], at -> descent(rows[at]));
            return descents;
        }
        double[][] directions = randomDirections(new SplittableRandom(Arrays.hashCode(rows)));
        double[] own = new double[rows.length];
        for (int output = 0; output < outputs; output++) {
            int first = output * weights.length;
            for (int at = 0; at < rows.length; at++) {
                own[at] = weights[rows[at]] * (labels[first + rows[at]] - fitted[first + rows[at]]);
            }
            for (int direction = 0; direction < descents.length; direction++) {
                Vectors.addScaled(descents[direction], directions[direction + 1][output], own);
            }
        }
        return descents;
    }

    /** Orthonormal. The first is the one along which all outputs move alike. */
    private double[][] randomDirections(SplittableRandom random) {
        double[][] directions = new double[directions() + 1][];
        for (int at = 0; at < directions.length; at++) {
            double[] next = at == 0 ? Vectors.filled(outputs, 1) : Vectors.of(outputs, output -> random.nextGaussian());
            for (int earlier = 0; earlier < at; earlier++) {
                Vectors.addScaled(next, -Vectors.dot(next, directions[earlier]), directions[earlier]);
            }
            double length = Math.sqrt(Vectors.dot(next, next));
            directions[at] = Vectors.of(outputs, output -> next[output] / length);
        }
        return directions;
    }

    /** The negative gradient, of a single output. */
    double descent(int row) {
        return -weights[row] * objective.gradient(labels[row], fitted[row]);
    }

    double hessian(int row) {
        return weights[row] * objective.hessian(fitted[row]);
    }

    /**
     * What each of some rows counts for when splits are chosen. For classes that is partly its curvature and partly its weight: by
     * curvature alone, the search would chase stray labels among rows that are nearly sure.
     */
    double[] searchedHessians(int[] rows) {
        double[] hessians = new double[rows.length];
        for (int first = 0; first < fitted.length; first += weights.length) {
            for (int at = 0; at < rows.length; at++) {
                hessians[at] += weights[rows[at]] * objective.hessian(fitted[first + rows[at]]);
            }
        }
        if (objective.isOfClasses()) {
            double[] own = Indices.select(weights, rows);
            double scale = Arrays.stream(own).sum() / (Arrays.stream(hessians).sum() + Math.ulp(1f));
            Arrays.setAll(hessians, at -> flatShare * own[at] + (1 - flatShare) * scale * hessians[at]);
        }
        return hessians;
    }

    /** Sends the rows down a tree, for {@link #add}. */
    void enter(ObliviousTree tree) {
        leaves.in(tree);
    }

    /** Enters a tree, and gives the negative gradient and the Hessian of each leaf side by side, for one output after another. */
    double[] sumByLeaf(ObliviousTree tree) {
        enter(tree);
        int size = 2 * tree.leaves();
        double[] sums = new double[outputs * size];
        byte[] leafOf = leaves.ofRow;
        for (int output = 0; output < outputs; output++) {
            int first = output * weights.length;
            double[] own = new double[size];
            for (int row = 0; row < weights.length; row++) {
                int slot = (2 * leafOf[row]) & (own.length - 1);
                own[slot] -= weights[row] * objective.gradient(labels[first + row], fitted[first + row]);
                own[(slot + 1) & (own.length - 1)] += weights[row] * objective.hessian(fitted[first + row]);
            }
            System.arraycopy(own, 0, sums, output * size, size);
        }
        return sums;
    }

    void add(float[] values) {
        byte[] leafOf = leaves.ofRow;
        if (outputs > 1) {
            addToEachClass(values);
        } else if (objective != Objective.SQUARED_ERROR) {
            double[] factors = Vectors.of(values.length, leaf -> Math.exp(values[leaf]));
            for (int row = 0; row < fitted.length; row++) {
                double raised = fitted[row] * factors[leafOf[row] & (factors.length - 1)];
                fitted[row] = objective.isOfClasses() ? raised / (raised + (1 - fitted[row])) : raised;
            }
        } else {
            for (int row = 0; row < fitted.length; row++) {
                fitted[row] += values[leafOf[row] & (values.length - 1)];
            }
        }
    }

    /** A stretch of rows at a time, so that they are still in the cache when they are scaled to sum to 1. */
    private void addToEachClass(float[] values) {
        int count = values.length / outputs;
        byte[] leafOf = leaves.ofRow;
        double[][] factors = new double[outputs][count];
        for (int at = 0; at < values.length; at++) {
            factors[at / count][at % count] = Math.exp(values[at]);
        }
        double[] totals = new double[STRETCH_ROWS];
        for (int from = 0; from < weights.length; from += STRETCH_ROWS) {
            int rows = Math.min(STRETCH_ROWS, weights.length - from);
            Arrays.fill(totals, 0);
            for (int output = 0; output < outputs; output++) {
                raise(output * weights.length + from, factors[output], leafOf, from, rows, totals);
            }
            for (int row = 0; row < rows; row++) {
                totals[row] = 1 / totals[row];
            }
            for (int first = from; first < fitted.length; first += weights.length) {
                for (int row = 0; row < rows; row++) {
                    fitted[first + row] *= totals[row];
                }
            }
        }
    }

    private void raise(int first, double[] factors, byte[] leafOf, int from, int rows, double[] totals) {
        for (int row = 0; row < rows; row++) {
            double raised = fitted[first + row] * factors[leafOf[from + row] & (factors.length - 1)];
            fitted[first + row] = raised;
            totals[row] += raised;
        }
    }

    /** The weighted loss. A number is judged by its squared error, also where a logarithm fits it, unless it is a rate. */
    double error() {
        Objective judged = objective == Objective.POISSON ? Objective.SQUARED_ERROR : objective;
        double sum = 0;
        for (int first = 0; first < fitted.length; first += weights.length) {
            for (int row = 0; row < weights.length; row++) {
                // A class that a row does not have adds nothing, and its logarithm would be the main cost.
                if (outputs == 1 || labels[first + row] > 0) {
                    sum += weights[row] * judged.loss(labels[first + row], fitted[first + row]);
                }
            }
        }
        return sum;
    }
}
