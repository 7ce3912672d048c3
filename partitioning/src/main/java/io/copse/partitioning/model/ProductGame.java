package io.copse.partitioning.model;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/**
 * A stand-in for a positive prediction whose features multiply. From each background row, every player multiplies it by one factor, whatever the order. Its Shapley values are then a short integral (Owen, "Multilinear extensions of games", 1972), and only what it misses is left to chance.
 */
final class ProductGame {
    /** Exact for twice as many players. */
    private static final GaussIntegrator NODES = new GaussIntegratorFactory().legendre(12, 0, 1);

    private ProductGame() {}

    /** Each player's estimated value, from the predictions at the steps' ends. */
    static double[] estimate(List<Coalitions.Step> steps, double[] predicted, int backgroundRows, int players) {
        double[][] factors = new double[backgroundRows][players];
        for (Coalitions.Step step : steps) {
            factors[step.row()][step.player()] +=
                    backgroundRows * step.weight() * Math.log(predicted[step.to()] / predicted[step.from()]);
        }
        double[] values = new double[players];
        for (int row = 0; row < backgroundRows; row++) {
            factors[row] = Arrays.stream(factors[row]).map(Math::exp).toArray();
            Vectors.addScaled(values, predicted[row] / backgroundRows, shapley(factors[row]));
        }
        double[] standIn = predicted.clone();
        for (Coalitions.Step step : steps) {
            standIn[step.to()] = standIn[step.from()] * factors[step.row()][step.player()];
            values[step.player()] += step.weight() * (step.rise(predicted) - step.rise(standIn));
        }
        return values;
    }

    /** Of a product that starts at 1. */
    private static double[] shapley(double[] factors) {
        double[] values = new double[factors.length];
        for (int node = 0; node < NODES.getNumberOfPoints(); node++) {
            double share = NODES.getPoint(node);
            double product = NODES.getWeight(node);
            for (double factor : factors) {
                product *= 1 + share * (factor - 1);
            }
            for (int player = 0; player < factors.length; player++) {
                values[player] += product * (factors[player] - 1) / (1 + share * (factors[player] - 1));
            }
        }
        return values;
    }
}
