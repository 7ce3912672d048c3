package io.copse.partitioning.calibration;

import io.copse.kernels.likelihood.PredictiveDistribution;
import java.io.Serializable;
import java.util.stream.IntStream;

/** Running scores of predictive distributions against labels. */
public final class Scores implements Serializable {
    public static final double DEFAULT_LEVEL = 0.95;

    private static final long serialVersionUID = 1L;

    private final double level;
    private double weight;
    private double squaredError;
    private double absoluteError;
    private double logLoss;
    private double rankedProbability;
    private double covered;

    /** Coverage is counted for the central interval of the given probability. */
    public Scores(double level) {
        this.level = level;
    }

    /** Of a label for each row, at the default level. */
    public static Scores of(PredictiveDistribution predicted, double[] labels) {
        Scores scores = new Scores(DEFAULT_LEVEL);
        IntStream.range(0, labels.length).forEach(row -> scores.add(predicted, row, labels[row], 1));
        return scores;
    }

    public Scores add(PredictiveDistribution predicted, int row, double label, double rowWeight) {
        double error = Math.abs(label - predicted.mean(row));
        weight += rowWeight;
        squaredError += rowWeight * error * error;
        absoluteError += rowWeight * error;
        logLoss -= rowWeight * predicted.logDensity(row, label);
        rankedProbability += rowWeight * predicted.crps(row, label);
        covered += predicted.covers(row, level, label) ? rowWeight : 0;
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
