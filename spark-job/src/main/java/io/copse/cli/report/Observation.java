package io.copse.cli.report;

import io.copse.kernels.data.Hashes;
import java.io.Serializable;

/** A row with a known label, and what the model predicted for it. The features are encoded. */
public record Observation(double[] features, double label, double mean, double variance) implements Serializable {
    /** The error in predicted standard deviations. */
    double standardisedError() {
        return (label - mean) / Math.sqrt(variance);
    }

    long contentHash() {
        long hash = Hashes.combineNumber(0, label);
        for (double feature : features) {
            hash = Hashes.combineNumber(hash, feature);
        }
        return hash;
    }
}
