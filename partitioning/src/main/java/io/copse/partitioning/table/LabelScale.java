package io.copse.partitioning.table;

import java.io.Serializable;

/** Experts see {@code (label - center) / spread}; users see the label's own units. */
public record LabelScale(double center, double spread) implements Serializable {
    /** Of a label that is 1 in this share of the rows, and otherwise 0. */
    public static LabelScale ofIndicator(double share) {
        return new LabelScale(share, Math.sqrt(share * (1 - share)));
    }

    public double standardise(double label) {
        return (label - center) / spread;
    }

    public double restore(double standardised) {
        return center + spread * standardised;
    }

    public double restoreVariance(double standardised) {
        return spread * spread * standardised;
    }
}
