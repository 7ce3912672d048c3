package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.MaternDynamics;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The Kalman filters of all factors, each a Matérn process seen with noise of variance 1. They are run side by side, with
 * the factor as the last index of every array: one filter's steps wait on each other, but loops over factors vectorise.
 */
final class FactorFilters {
    /** Gaps that differ by less than this share are even ones that were rounded, and share their transitions. */
    private static final double SAME_GAP = 1e-5;

    /** So many variances can be multiplied without overflow, which saves most logarithms. */
    private static final int STEPS_PER_LOG = 8;

    private final int order;
    private final int factors;
    private final double[][][] transitions;
    private final double[][][] gains;

    /** Of the innovations. */
    private final double[][] precisions;

    private final double[] logDeterminants;

    /** @param order the size of the state: 1, 2 or 3 for Matérn 1/2, 3/2 or 5/2 */
    FactorFilters(double[] positions, int order, double[] variances, double[] lengths) {
        this.order = order;
        factors = variances.length;
        transitions = transitions(positions, order, lengths);
        gains = new double[positions.length][order][factors];
        precisions = new double[positions.length][factors];
        logDeterminants = new double[factors];
        // The state's covariance less the stationary one, which a transition only rotates and shrinks.
        double[][] excess = new double[order * order][factors];
        double[][] half = new double[order * order][factors];
        double[] products = Vectors.filled(factors, 1);
        for (int step = 0; step < positions.length; step++) {
            propagate(transitions[step], excess, half);
            observe(step, variances, excess, half);
            for (int factor = 0; factor < factors; factor++) {
                products[factor] *= precisions[step][factor];
            }
            if (step % STEPS_PER_LOG == 0 || step == positions.length - 1) {
                Arrays.setAll(logDeterminants, factor -> logDeterminants[factor] - Math.log(products[factor]));
                Arrays.fill(products, 1);
            }
        }
    }

    double logDeterminant(int factor) {
        return logDeterminants[factor];
    }

    /** The errors of the forecasts one step ahead. */
    double[][] innovations(double[][] series) {
        double[][] innovations = new double[series.length][];
        double[][] state = new double[order][factors];
        double[][] ahead = new double[order][factors];
        for (int step = 0; step < series.length; step++) {
            advance(transitions[step], false, state, ahead);
            innovations[step] = series[step].clone();
            Vectors.addScaled(innovations[step], -1, ahead[0]);
            correct(step, ahead, innovations[step], state);
        }
        return innovations;
    }

    /** For each factor, the product of two series through the inverse covariance, given their innovations. */
    double[] products(double[][] some, double[][] others) {
        double[] sums = new double[factors];
        for (int step = 0; step < some.length; step++) {
            double[] one = some[step];
            double[] other = others[step];
            double[] precision = precisions[step];
            for (int factor = 0; factor < factors; factor++) {
                sums[factor] += one[factor] * other[factor] * precision[factor];
            }
        }
        return sums;
    }

    /** The inverse covariance times the series that has these innovations. */
    double[][] solve(double[][] innovations) {
        double[][] solved = new double[innovations.length][factors];
        double[][] adjoint = new double[order][factors];
        double[][] earlier = new double[order][factors];
        for (int step = innovations.length - 1; step >= 0; step--) {
            addProducts(solved[step], 1, innovations[step], precisions[step]);
            for (int i = 0; i < order; i++) {
                addProducts(solved[step], -1, gains[step][i], adjoint[i]);
            }
            Vectors.addScaled(adjoint[0], 1, solved[step]);
            advance(transitions[step], true, adjoint, earlier);
            double[][] spare = adjoint;
            adjoint = earlier;
            earlier = spare;
        }
        return solved;
    }

    /** Series drawn from the processes with their noise. */
    double[][] draw(SplittableRandom random) {
        double[][] series = new double[precisions.length][];
        double[][] state = new double[order][factors];
        double[][] ahead = new double[order][factors];
        for (int step = 0; step < series.length; step++) {
            double[] precision = precisions[step];
            double[] innovation = Vectors.of(factors, factor -> random.nextGaussian() / Math.sqrt(precision[factor]));
            advance(transitions[step], false, state, ahead);
            series[step] = Vectors.plus(ahead[0], 1, innovation);
            correct(step, ahead, innovation, state);
        }
        return series;
    }

    /** Into each step. Nothing comes before the first, whose transition is zero. */
    private static double[][][] transitions(double[] positions, int order, double[] lengths) {
        double[][][] all = new double[positions.length][][];
        all[0] = new double[order * order][lengths.length];
        double[] matrix = new double[order * order];
        double lastGap = 0;
        for (int step = 1; step < all.length; step++) {
            double gap = positions[step] - positions[step - 1];
            if (Math.abs(gap - lastGap) < SAME_GAP * gap) {
                all[step] = all[step - 1];
                continue;
            }
            lastGap = gap;
            all[step] = new double[order * order][lengths.length];
            for (int factor = 0; factor < lengths.length; factor++) {
                new MaternDynamics(order, lengths[factor]).transition(gap, matrix);
                for (int entry = 0; entry < matrix.length; entry++) {
                    all[step][entry][factor] = matrix[entry];
                }
            }
        }
        return all;
    }

    private void propagate(double[][] transition, double[][] excess, double[][] half) {
        for (int entry = 0; entry < excess.length; entry++) {
            Arrays.fill(half[entry], 0);
            for (int k = 0; k < order; k++) {
                addProducts(half[entry], 1, transition[entry / order * order + k], excess[k * order + entry % order]);
            }
        }
        for (int i = 0; i < order; i++) {
            for (int j = i; j < order; j++) {
                Arrays.fill(excess[i * order + j], 0);
                for (int k = 0; k < order; k++) {
                    addProducts(excess[i * order + j], 1, half[i * order + k], transition[j * order + k]);
                }
                System.arraycopy(excess[i * order + j], 0, excess[j * order + i], 0, factors);
            }
        }
    }

    /** @param column scratch for the covariance of the state with its first entry */
    private void observe(int step, double[] variances, double[][] excess, double[][] column) {
        for (int i = 0; i < order; i++) {
            System.arraycopy(excess[i], 0, column[i], 0, factors);
        }
        double[] variance = column[0];
        double[] precision = precisions[step];
        for (int factor = 0; factor < factors; factor++) {
            variance[factor] += variances[factor];
            precision[factor] = 1 / (variance[factor] + 1);
        }
        for (int i = 0; i < order; i++) {
            addProducts(gains[step][i], 1, column[i], precision);
            for (int j = 0; j < order; j++) {
                addProducts(excess[i * order + j], -1, gains[step][i], column[j]);
            }
        }
    }

    private void advance(double[][] transition, boolean transposed, double[][] from, double[][] to) {
        for (int i = 0; i < order; i++) {
            Arrays.fill(to[i], 0);
            for (int j = 0; j < order; j++) {
                addProducts(to[i], 1, transition[transposed ? j * order + i : i * order + j], from[j]);
            }
        }
    }

    private void correct(int step, double[][] ahead, double[] innovation, double[][] state) {
        for (int i = 0; i < order; i++) {
            System.arraycopy(ahead[i], 0, state[i], 0, factors);
            addProducts(state[i], 1, gains[step][i], innovation);
        }
    }

    static void addProducts(double[] target, double sign, double[] left, double[] right) {
        for (int at = 0; at < target.length; at++) {
            target[at] += sign * left[at] * right[at];
        }
    }
}
