package io.copse.partitioning.calibration;

import io.copse.kernels.likelihood.PredictiveDistribution;
import java.io.Serializable;
import java.util.stream.IntStream;

/** Running scores of predictive distributions against labels. */
public final class Scores implements Serializable {
    public static final double DEFAULT_LEVEL = 0.95;

    /** The quantiles over which the pinball loss is averaged. */
    private static final double[] PINBALL_LEVELS = {0.025, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975};

    private static final long serialVersionUID = 1L;

    private final double level;
    private double weight;
    private double squaredError;
    private double absoluteError;
    private double logLoss;
    private double rankedProbability;
    private double pinballLoss;
    private double missedBelow;
    private double missedAbove;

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

    /** As {@link #of}, without the scores that take many quantiles. */
    public static Scores ofSummary(PredictiveDistribution predicted, double[] labels) {
        Scores scores = new Scores(DEFAULT_LEVEL);
        IntStream.range(0, labels.length).forEach(row -> scores.addQuickOnes(predicted, row, labels[row], 1));
        return scores;
    }

    public Scores add(PredictiveDistribution predicted, int row, double label, double rowWeight) {
        rankedProbability += rowWeight * predicted.crps(row, label);
        for (double probability : PINBALL_LEVELS) {
            pinballLoss += rowWeight
                    * PredictiveDistribution.pinball(label - predicted.quantile(row, probability), probability)
                    / PINBALL_LEVELS.length;
        }
        addQuickOnes(predicted, row, label, rowWeight);
        return this;
    }

    private void addQuickOnes(PredictiveDistribution predicted, int row, double label, double rowWeight) {
        double error = Math.abs(label - predicted.mean(row));
        weight += rowWeight;
        squaredError += rowWeight * error * error;
        absoluteError += rowWeight * error;
        logLoss -= rowWeight * predicted.logDensity(row, label);
        missedBelow += label < predicted.lower(row, level) ? rowWeight : 0;
        missedAbove += label > predicted.upper(row, level) ? rowWeight : 0;
    }

    public Scores merge(Scores other) {
        weight += other.weight;
        squaredError += other.squaredError;
        absoluteError += other.absoluteError;
        logLoss += other.logLoss;
        rankedProbability += other.rankedProbability;
        pinballLoss += other.pinballLoss;
        missedBelow += other.missedBelow;
        missedAbove += other.missedAbove;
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
        return 1 - (missedBelow + missedAbove) / weight;
    }

    public double pinball() {
        return pinballLoss / weight;
    }

    /** The share of labels below their interval. */
    public double missedBelow() {
        return missedBelow / weight;
    }

    public double missedAbove() {
        return missedAbove / weight;
    }
}
