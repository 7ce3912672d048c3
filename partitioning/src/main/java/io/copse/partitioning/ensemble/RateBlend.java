package io.copse.partitioning.ensemble;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.kernels.optimize.Lbfgs;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A rate as the product of powers of the families' rates. The powers sum to at most 1, and what they leave goes to one rate for all.
 *
 * @param level the logarithm of a factor on all rates
 */
record RateBlend(double[] weights, double level) implements Serializable {
    private static final int EVALUATIONS = 60;
    /** In log likelihood, for each squared unit by which a logit leaves 0. Few events leave the weights even. */
    private static final double PRECISION = 0.3;
    /** A family of less weight is not asked. */
    private static final double LEAST_WEIGHT = 0.02;

    /**
     * The least deviance of held-out rows.
     *
     * @param logRates by family and row
     * @param rates with weights that say how many events a row is worth
     */
    static RateBlend fit(List<double[]> logRates, Rows rates, Objective deviance) {
        double[] best = Lbfgs.minimize(
                        (point, gradient) -> loss(logRates, rates, deviance, point, gradient),
                        new double[logRates.size() + 1],
                        EVALUATIONS,
                        1e-3)
                .point();
        return new RateBlend(
                Arrays.stream(weights(best))
                        .map(weight -> weight < LEAST_WEIGHT ? 0 : weight)
                        .toArray(),
                best[logRates.size()]);
    }

    /** At the families' logits, and last the level. */
    static double loss(List<double[]> logRates, Rows rates, Objective deviance, double[] point, double[] gradient) {
        int families = logRates.size();
        RateBlend blend = new RateBlend(weights(point), point[families]);
        double[] means = blend.rates(logRates, rates.count());
        double[] slopes = Vectors.of(
                means.length, row -> rates.weights()[row] * deviance.gradient(rates.labels()[row], means[row]));
        double[] byWeight = Vectors.of(families, family -> Vectors.dot(slopes, logRates.get(family)));
        double loss = Vectors.dot(
                rates.weights(), Vectors.of(means.length, row -> deviance.loss(rates.labels()[row], means[row])));
        for (int family = 0; family < families; family++) {
            gradient[family] = blend.weights[family] * (byWeight[family] - Vectors.dot(blend.weights, byWeight))
                    + PRECISION * point[family];
            loss += PRECISION * point[family] * point[family] / 2;
        }
        gradient[families] = Arrays.stream(slopes).sum();
        return loss;
    }

    double[] rates(List<double[]> logRates, int rows) {
        double[] sums = Vectors.filled(rows, level);
        IntStream.range(0, weights.length)
                .filter(family -> weights[family] > 0)
                .forEach(family -> Vectors.addScaled(sums, weights[family], logRates.get(family)));
        return Arrays.stream(sums).map(Math::exp).toArray();
    }

    /** The variance of the families' logarithms about their mean, under the weights. */
    double disagreement(List<double[]> logRates, int row) {
        int[] used = IntStream.range(0, weights.length)
                .filter(family -> weights[family] > 0)
                .toArray();
        double total = Arrays.stream(weights).sum();
        double mean = Arrays.stream(used)
                .mapToDouble(family -> weights[family] / total * logRates.get(family)[row])
                .sum();
        return Arrays.stream(used)
                .mapToDouble(family -> weights[family] / total * Math.pow(logRates.get(family)[row] - mean, 2))
                .sum();
    }

    RateBlend times(double factor) {
        return new RateBlend(weights, level + Math.log(factor));
    }

    /** One rate for all has the logit 0. */
    private static double[] weights(double[] point) {
        double[] odds = Vectors.of(point.length - 1, family -> Math.exp(point[family]));
        double total = 1 + Arrays.stream(odds).sum();
        return Arrays.stream(odds).map(own -> own / total).toArray();
    }
}
