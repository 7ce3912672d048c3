package io.copse.evaluation;

import io.copse.InvalidInputException;
import io.copse.kernels.likelihood.Distributions;
import io.copse.kernels.likelihood.GaussianDistribution;
import io.copse.partitioning.calibration.Scores;
import java.io.Serializable;

/** Named scores of weighted predictions that were made earlier and kept as numbers. Those of the parts of a table add up. */
public final class Metrics implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double level;
    private final Scores scores;

    /** The level is the probability of the interval whose coverage is measured. */
    public Metrics(double level) {
        this.level = level;
        scores = new Scores(level);
    }

    public void addGaussian(double mean, double variance, double label, double weight) {
        scores.add(GaussianDistribution.of(mean, variance), 0, label, weight);
    }

    /** A whole distribution as a model wrote it, from the column of this name. */
    public void addEncoded(double[] encoded, String column, double label, double weight) {
        scores.add(
                Distributions.decode(encoded)
                        .orElseThrow(() -> new InvalidInputException("Column '" + column
                                + "' holds a vector that is no distribution. Name the model's distributionCol.")),
                0,
                label,
                weight);
    }

    public void merge(Metrics other) {
        scores.merge(other.scores);
    }

    public double value(String metric) {
        if (scores.weight() == 0) {
            throw new InvalidInputException("There is nothing to evaluate. Give at least one row of positive weight.");
        }
        return switch (metric) {
            case "nll" -> scores.nll();
            case "crps" -> scores.crps();
            case "coverage" -> scores.coverage();
            case "coverageError" -> Math.abs(scores.coverage() - level);
            case "pinball" -> scores.pinball();
            case "missedBelow" -> scores.missedBelow();
            case "missedAbove" -> scores.missedAbove();
            case "rmse" -> scores.rmse();
            default -> scores.mae();
        };
    }
}
