package io.copse.partitioning.table;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Experts see {@code (label - center) / spread}; users see the label's own units. */
public record LabelScale(double center, double spread) implements Serializable {
    private static final int EXACT_DIGITS = 13;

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

    /** A label that was standardised and restored, without the last digits that this blurred. */
    public double tidied(double label) {
        double magnitude = Math.max(Math.abs(label), Math.abs(center) + spread);
        return BigDecimal.valueOf(label)
                .setScale(EXACT_DIGITS - (int) Math.ceil(Math.log10(magnitude)), RoundingMode.HALF_EVEN)
                .doubleValue();
    }

    public double restoreVariance(double standardised) {
        return spread * spread * standardised;
    }

    /** The value that was standardised, without the digits that rounding has added since. */
    public double asWritten(double standardised) {
        double value = center + spread * standardised;
        double error = Math.max(1e-10 * spread, 16 * Math.ulp(Math.abs(center) + Math.abs(value)));
        return BigDecimal.valueOf(value)
                .setScale((int) -Math.ceil(Math.log10(error)), RoundingMode.HALF_EVEN)
                .doubleValue();
    }
}
