package io.copse.partitioning.calibration;

import java.io.Serializable;
import org.apache.commons.math3.special.Erf;

/** Running scores of Gaussian predictions against labels. */
public final class Scores implements Serializable {
    public static final double DEFAULT_LEVEL = 0.95;

    private static final long serialVersionUID = 1L;
    private static final double ROOT_TWO = Math.sqrt(2);

    private final double intervalDeviations;
    private double weight;
    private double squaredError;
    private double absoluteError;
    private double logLoss;
    private double rankedProbability;
    private double covered;

    /** Coverage is counted for the central interval of the given probability. */
    public Scores(double level) {
        intervalDeviations = normalQuantile((1 + level) / 2);
    }

    public static double normalQuantile(double probability) {
        return ROOT_TWO * Erf.erfInv(2 * probability - 1);
    }

    public Scores add(double label, double mean, double variance, double rowWeight) {
        double error = Math.abs(label - mean);
        double deviation = Math.sqrt(variance);
        double z = error / deviation;
        weight += rowWeight;
        squaredError += rowWeight * error * error;
        absoluteError += rowWeight * error;
        logLoss += rowWeight * (Math.log(2 * Math.PI * variance) + z * z) / 2;
        // The closed form of Gneiting and Raftery, "Strictly Proper Scoring Rules, Prediction, and Estimation" (2007).
        rankedProbability += rowWeight
                * (error * Erf.erf(z / ROOT_TWO)
                        + deviation * (ROOT_TWO * Math.exp(-z * z / 2) - 1) / Math.sqrt(Math.PI));
        covered += z <= intervalDeviations ? rowWeight : 0;
        return this;
    }

    public Scores merge(Scores other) {
        weight += other.weight;
        squaredError += other.squaredError;
        absoluteError += other.absoluteError;
        logLoss += other.logLoss;
        rankedProbability += other.rankedProbability;
        covered += other.covered;
        return this;
    }

    /** The total weight of the rows scored. */
    public double weight() {
        return weight;
    }

    public double rmse() {
        return Math.sqrt(squaredError / weight);
    }

    public double mae() {
        return absoluteError / weight;
    }

    public double nll() {
        return logLoss / weight;
    }

    public double crps() {
        return rankedProbability / weight;
    }

    public double coverage() {
        return covered / weight;
    }
}
