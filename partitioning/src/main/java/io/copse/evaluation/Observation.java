package io.copse.evaluation;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.Normal;
import io.copse.kernels.likelihood.PredictiveDistribution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A row with a known label, and its predictive distribution, as a batch of one. The features are encoded.
 *
 * @param exposure 1 if the model has none
 * @param segment a text, a number or a day
 */
public record Observation(
        double[] features,
        double label,
        PredictiveDistribution predicted,
        double weight,
        double exposure,
        Serializable segment)
        implements Serializable {
    public Observation(double[] features, double label, PredictiveDistribution predicted) {
        this(features, label, predicted, 1, 1, "");
    }

    /** The standard normal value that is as unusual as the label. For a Gaussian, it is the error in deviations. */
    double standardisedError() {
        // A label that has a probability of its own is spread over it.
        double below = predicted.probabilityBelow(0, label);
        return Normal.quantile(below + Hashes.uniform(contentHash()) * (predicted.cdf(0, label) - below));
    }

    long contentHash() {
        long hash = Hashes.combineNumber(0, label);
        for (double feature : features) {
            hash = Hashes.combineNumber(hash, feature);
        }
        return hash;
    }

    /** The features of at least one row. */
    static Points points(List<Observation> rows) {
        return new Points(
                rows.stream()
                        .flatMapToDouble(row -> Arrays.stream(row.features))
                        .toArray(),
                rows.size(),
                rows.get(0).features.length);
    }
}
