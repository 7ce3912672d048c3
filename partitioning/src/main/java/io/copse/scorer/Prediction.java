package io.copse.scorer;

import io.copse.InvalidInputException;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.training.Choices;
import java.io.Serializable;
import java.util.Locale;

/**
 * The distribution of one row's label, in the label's units.
 *
 * @since 0.1.0
 */
@SuppressWarnings("MissingSummary") // Accessors carry only their version.
public final class Prediction implements Serializable {
    private static final long serialVersionUID = 2L;

    /** Of this row alone. */
    private final PredictiveDistribution distribution;

    Prediction(PredictiveDistribution distribution) {
        this.distribution = distribution;
    }

    /** @since 0.1.0 */
    public double mean() {
        return distribution.mean(0);
    }

    /**
     * The variance of a new observation, noise included.
     *
     * @since 0.1.0
     */
    public double variance() {
        return distribution.variance(0);
    }

    /**
     * The variance of the underlying function, without noise.
     *
     * @since 0.1.0
     */
    public double latentVariance() {
        return distribution.latentVariance(0);
    }

    /**
     * The value that a new observation stays below with the given probability.
     *
     * @since 0.1.0
     */
    public double quantile(double probability) {
        return distribution.quantile(0, requireProbability(probability));
    }

    /**
     * The probability that a new observation is at most the given value.
     *
     * @since 0.2.0
     */
    public double cdf(double label) {
        return distribution.cdf(0, label);
    }

    /**
     * The probability that a new observation is above the threshold.
     *
     * @since 0.2.0
     */
    public double exceedance(double threshold) {
        return 1 - cdf(threshold);
    }

    /** The natural logarithm of a new observation's density at the given value.
     *
     * @since 0.2.0
     */
    public double logDensity(double label) {
        return distribution.logDensity(0, label);
    }

    /**
     * The lower end of the central interval that holds a new observation with the given probability, such as 0.95.
     *
     * @since 0.1.0
     */
    public double lower(double level) {
        return distribution.lower(0, requireProbability(level));
    }

    /**
     * The upper end of the interval of {@link #lower}.
     *
     * @since 0.1.0
     */
    public double upper(double level) {
        return distribution.upper(0, requireProbability(level));
    }

    @Override
    public String toString() {
        double level = Choices.INTERVAL_LEVEL;
        return String.format(Locale.ROOT, "%.6g (95%%: %.6g to %.6g)", mean(), lower(level), upper(level));
    }

    private static double requireProbability(double probability) {
        if (!(probability > 0 && probability < 1)) {
            throw new InvalidInputException(
                    "The probability is " + probability + "; give one between 0 and 1, such as 0.95.");
        }
        return probability;
    }
}
