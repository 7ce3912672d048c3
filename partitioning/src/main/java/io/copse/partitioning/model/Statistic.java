package io.copse.partitioning.model;

import io.copse.kernels.likelihood.ClassDistribution;
import java.io.Serializable;

/** One number about a row, read from a model's answers. */
public interface Statistic extends Serializable {
    Statistic MEAN = (answers, row) -> answers.total().mean(row);
    Statistic VARIANCE = (answers, row) -> answers.total().variance(row);
    Statistic LATENT_VARIANCE = (answers, row) -> answers.total().latentVariance(row);

    Statistic UNCERTAINTY = (answers, row) -> Math.sqrt(answers.total().latentVariance(row));

    double of(Model.Answers answers, int row);

    static Statistic quantile(double probability) {
        return (answers, row) -> answers.total().quantile(row, probability);
    }

    static Statistic lower(double level) {
        return (answers, row) -> answers.total().lower(row, level);
    }

    static Statistic upper(double level) {
        return (answers, row) -> answers.total().upper(row, level);
    }

    /** The probability that the label is above the threshold. */
    static Statistic exceedance(double threshold) {
        return (answers, row) -> 1 - answers.total().cdf(row, threshold);
    }

    /** The number of the class that {@link ClassDistribution#choose} gives. */
    static Statistic chosenClass(double... thresholds) {
        return (answers, row) -> ((ClassDistribution) answers.total()).choose(row, thresholds);
    }

    static Statistic probability(int index) {
        return (answers, row) -> ((ClassDistribution) answers.total()).probabilities()[row][index];
    }

    static Statistic logProbability(int index) {
        return (answers, row) -> answers.total().logDensity(row, index);
    }

    static Statistic component(int index) {
        return (answers, row) -> answers.components().get(index).mean()[row];
    }

    static Statistic componentVariance(int index) {
        return (answers, row) -> answers.components().get(index).variance()[row];
    }
}
