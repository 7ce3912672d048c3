package io.copse.evaluation;

import io.copse.InvalidInputException;
import io.copse.kernels.likelihood.Distributions;
import io.copse.kernels.likelihood.GaussianDistribution;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.calibration.Scores;
import java.io.Serializable;

/** Named scores of weighted predictions that were made earlier and kept as numbers. Those of the parts of a table add up. */
public final class Metrics implements Serializable {
    private static final long serialVersionUID = 1L;

    private final double level;
    private final Scores scores;
    private final Deviances deviances = new Deviances();
    private final Ranking ranking = new Ranking();

    /** The level is the probability of the interval whose coverage is measured. */
    public Metrics(double level) {
        this.level = level;
        scores = new Scores(level);
    }

    public void addGaussian(double mean, double variance, double label, double exposure, double weight) {
        add(GaussianDistribution.of(mean, variance), label, exposure, weight);
    }

    /** A whole distribution as a model wrote it, from the column of this name. */
    public void addEncoded(double[] encoded, String column, double label, double exposure, double weight) {
        add(
                Distributions.decode(encoded)
                        .orElseThrow(() -> new InvalidInputException("Column '" + column
                                + "' holds a vector that is no distribution. Name the model's distributionCol.")),
                label,
                exposure,
                weight);
    }

    private void add(PredictiveDistribution predicted, double label, double exposure, double weight) {
        scores.add(predicted, 0, label, weight);
        if (weight > 0) {
            deviances.add(label, predicted.mean(0), exposure, weight);
            ranking.add(label, predicted.mean(0), exposure, weight);
        }
    }

    public void merge(Metrics other) {
        deviances.merge(other.deviances);
        ranking.merge(other.ranking);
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
            case "poissonDeviance" ->
                defined(deviances.of(Deviances.Kind.POISSON), metric, "positive predictions and no negative label");
            case "tweedieDeviance" ->
                defined(deviances.of(Deviances.Kind.TWEEDIE), metric, "positive predictions and no negative label");
            case "gammaDeviance" ->
                defined(deviances.of(Deviances.Kind.GAMMA), metric, "positive predictions and labels");
            case "gini" -> defined(ranking.gini(), metric, "a positive label and no negative one");
            case "normalisedGini" -> defined(ranking.normalisedGini(), metric, "labels that differ");
            case "rmse" -> scores.rmse();
            default -> scores.mae();
        };
    }

    private static double defined(double value, String metric, String needs) {
        if (!Double.isFinite(value)) {
            throw new InvalidInputException(
                    "The metric " + metric + " needs " + needs + ". Choose another metricName.");
        }
        return value;
    }
}
