package io.copse.partitioning.table;

import java.io.Serializable;

/** Experts see {@code (label - center) / spread}; users see the label's own units. */
public record LabelScale(double center, double spread) implements Serializable {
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
