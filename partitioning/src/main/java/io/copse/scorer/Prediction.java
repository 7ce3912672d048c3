package io.copse.scorer;

import io.copse.InvalidInputException;
import io.copse.partitioning.calibration.Scores;
import java.io.Serializable;
import java.util.Locale;

/** A Gaussian belief about one row's label, in the label's units. */
public final class Prediction implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double mean;
    private final double variance;
    private final double latentVariance;

    Prediction(double mean, double variance, double latentVariance) {
        this.mean = mean;
        this.variance = variance;
        this.latentVariance = latentVariance;
    }

    public double mean() {
        return mean;
    }

    /** The variance of a new observation, noise included. */
    public double variance() {
        return variance;
    }

    /** The variance of the underlying function, without noise. */
    public double latentVariance() {
        return latentVariance;
    }

    /** The value that a new observation stays below with the given probability. */
    public double quantile(double probability) {
        return mean + Scores.normalQuantile(requireProbability(probability)) * Math.sqrt(variance);
    }

    /** The lower end of the central interval that holds a new observation with the given probability, such as 0.95. */
    public double lower(double level) {
        return mean - halfWidth(level);
    }

    /** The upper end of the interval of {@link #lower}. */
    public double upper(double level) {
        return mean + halfWidth(level);
    }

    @Override
    public String toString() {
        double level = Scores.DEFAULT_LEVEL;
        return String.format(Locale.ROOT, "%.6g (95%%: %.6g to %.6g)", mean, lower(level), upper(level));
    }

    private double halfWidth(double level) {
        return Scores.normalQuantile((1 + requireProbability(level)) / 2) * Math.sqrt(variance);
    }

    private static double requireProbability(double probability) {
        if (!(probability > 0 && probability < 1)) {
            throw new InvalidInputException(
                    "The probability is " + probability + "; give one between 0 and 1, such as 0.95.");
        }
        return probability;
    }
}
