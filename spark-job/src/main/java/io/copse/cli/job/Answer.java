package io.copse.cli.job;

import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Predictions;

/** What the model says of one row. The arrays are empty unless components were asked for. */
public record Answer(
        double mean, double variance, double latentVariance, double[] components, double[] componentVariances) {
    public static Answer of(Model.Answers batch, int row) {
        Predictions total = batch.total();
        double[] components = batch.components().stream()
                .mapToDouble(part -> part.mean()[row])
                .toArray();
        double[] variances = batch.components().stream()
                .mapToDouble(part -> part.latentVariance()[row])
                .toArray();
        return new Answer(total.mean()[row], total.variance()[row], total.latentVariance()[row], components, variances);
    }
}
