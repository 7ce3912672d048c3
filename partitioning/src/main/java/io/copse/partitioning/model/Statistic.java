package io.copse.partitioning.model;

import java.io.Serializable;

/** One number about a row, read from a model's answers. */
public interface Statistic extends Serializable {
    Statistic MEAN = (answers, row) -> answers.total().mean(row);
    Statistic VARIANCE = (answers, row) -> answers.total().variance(row);
    Statistic LATENT_VARIANCE = (answers, row) -> answers.total().latentVariance(row);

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

    static Statistic component(int index) {
        return (answers, row) -> answers.components().get(index).mean()[row];
    }

    static Statistic componentVariance(int index) {
        return (answers, row) -> answers.components().get(index).variance()[row];
    }
}
