package io.copse.kernels.likelihood;

import io.copse.kernels.data.Vectors;
import java.io.Serializable;

/** The distribution of a new label at each of a batch of rows. Outputs and scores know a prediction only as this. */
public interface PredictiveDistribution extends Serializable {
    int count();

    double mean(int row);

    /** Of a new observation, noise included. */
    double variance(int row);

    /** Of the label's expected value: what more data could remove. */
    double latentVariance(int row);

    /** The least label whose {@link #cdf} reaches the probability, which lies strictly between 0 and 1. */
    double quantile(int row, double probability);

    double cdf(int row, double label);

    double logDensity(int row, double label);

    /** A batch of its own for some rows, which holds on to none of the others. */
    PredictiveDistribution select(int... rows);

    /** One row as numbers from which {@link Distributions#decode} rebuilds it. */
    default double[] encode(int row) {
        throw new UnsupportedOperationException(getClass().getSimpleName() + " has no encoded form");
    }

    default double[] mean() {
        return Vectors.of(count(), this::mean);
    }

    default double[] variance() {
        return Vectors.of(count(), this::variance);
    }

    default double[] latentVariance() {
        return Vectors.of(count(), this::latentVariance);
    }

    /** The lower end of the central interval that has the given probability. */
    default double lower(int row, double level) {
        return quantile(row, (1 - level) / 2);
    }

    default double upper(int row, double level) {
        return quantile(row, (1 + level) / 2);
    }

    /** As {@link #cdf}, without the label's own probability. */
    default double probabilityBelow(int row, double label) {
        return cdf(row, label);
    }

    /** The loss of a quantile that a label exceeds by the error. */
    static double pinball(double error, double probability) {
        return error * (error < 0 ? probability - 1 : probability);
    }

    default boolean covers(int row, double level, double label) {
        return lower(row, level) <= label && label <= upper(row, level);
    }

    /** The continuous ranked probability score, as twice the pinball loss averaged over evenly spaced quantiles. */
    default double crps(int row, double label) {
        int steps = 200;
        double loss = 0;
        for (int step = 0; step < steps; step++) {
            double probability = (step + 0.5) / steps;
            loss += pinball(label - quantile(row, probability), probability);
        }
        return 2 * loss / steps;
    }
}
