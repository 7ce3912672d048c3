package io.copse.kernels.likelihood;

import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A continuous distribution as its quantiles at even steps of the probability's logit. It is linear between them and
 * beyond the ends, so its far tails are exponential.
 *
 * @param knots {@link #KNOTS} of them, strictly ascending
 */
record QuantileCurve(double[] knots) implements Serializable {
    static final double STEP = 0.5;
    static final int MIDDLE = 24;
    static final int KNOTS = 2 * MIDDLE + 1;

    /** Integrals take a node at each knot and one halfway to the next. */
    static final int NODES = 2 * KNOTS - 1;

    private static final double[] PROBABILITIES = Vectors.of(NODES, node -> sigmoid(logitOf(0) + node * STEP / 2));
    private static final double[] WEIGHTS = simpsonWeights();

    static double logitOf(int knot) {
        return (knot - MIDDLE) * STEP;
    }

    static double sigmoid(double logit) {
        return 1 / (1 + Math.exp(-logit));
    }

    static double weightOf(int node) {
        return WEIGHTS[node];
    }

    static double probabilityOf(int node) {
        return PROBABILITIES[node];
    }

    double valueOf(int node) {
        return 0.5 * (knots[node >> 1] + knots[(node + 1) >> 1]);
    }

    double quantile(double probability) {
        double place = Math.log(probability / (1 - probability)) / STEP + MIDDLE;
        int below = (int) Math.max(0, Math.min(KNOTS - 2, place));
        return knots[below] + (place - below) * (knots[below + 1] - knots[below]);
    }

    /** The logit of the distribution function. */
    double logitAt(double value) {
        int below = segmentOf(value);
        return logitOf(below) + STEP * (value - knots[below]) / (knots[below + 1] - knots[below]);
    }

    /** The slope of {@link #logitAt}. */
    double steepnessAt(double value) {
        int below = segmentOf(value);
        return STEP / (knots[below + 1] - knots[below]);
    }

    double logDensity(double value) {
        double logit = logitAt(value);
        return logSigmoid(logit) + logSigmoid(-logit) + Math.log(steepnessAt(value));
    }

    /** Of an interval, whose ends may be infinite. It stays accurate far out in either tail. */
    double logProbability(double from, double to) {
        double low = logitAt(from);
        double high = logitAt(to);
        return logSigmoid(high) + logSigmoid(-low) + Math.log(Math.max(Double.MIN_NORMAL, -Math.expm1(low - high)));
    }

    private int segmentOf(double value) {
        int found = Arrays.binarySearch(knots, value);
        return Math.max(0, Math.min(KNOTS - 2, found >= 0 ? found : -found - 2));
    }

    private static double logSigmoid(double logit) {
        return Math.min(0, logit) - Math.log1p(Math.exp(-Math.abs(logit)));
    }

    private static double[] simpsonWeights() {
        double[] weights = Vectors.of(NODES, node -> (1 + node % 2) * PROBABILITIES[node] * (1 - PROBABILITIES[node]));
        double total = Arrays.stream(weights).sum();
        return Vectors.of(NODES, node -> weights[node] / total);
    }
}
