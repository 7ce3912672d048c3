package io.copse.kernels.data;

import java.io.Serializable;
import java.util.List;

/** Sums in fixed point, so that neither the order of the terms nor their split among tasks changes a bit. */
public final class ExactSums implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int FRACTION_BITS = 62;
    private static final long ONE = 1L << FRACTION_BITS;
    private static final double LARGEST = 0x1p60;

    private final long[] wholes;
    private final long[] fractions;

    private boolean overflowed;

    public ExactSums(int count) {
        wholes = new long[count];
        fractions = new long[count];
    }

    public void add(int index, double term) {
        double whole = Math.floor(term);
        overflowed |= !(Math.abs(term) < LARGEST);
        add(index, (long) whole, (long) ((term - whole) * ONE));
    }

    /** Adds each term to its own sum, from an index on. */
    public void addAll(int from, double[] terms) {
        for (int at = 0; at < terms.length; at++) {
            add(from + at, terms[at]);
        }
    }

    /** Leaves both as they are. Sums of no entries are the neutral element. */
    public ExactSums plus(ExactSums other) {
        ExactSums both = new ExactSums(Math.max(wholes.length, other.wholes.length));
        for (ExactSums part : List.of(this, other)) {
            both.overflowed |= part.overflowed;
            for (int at = 0; at < part.wholes.length; at++) {
                both.add(at, part.wholes[at], part.fractions[at]);
            }
        }
        return both;
    }

    /** All are NaN if any term or sum was not finite, or reached 2^60. */
    public double[] values() {
        return Vectors.of(
                wholes.length,
                at -> overflowed
                        ? Double.NaN
                        // A small negative sum keeps its digits if its fraction is counted from above.
                        : wholes[at] < 0
                                ? (double) (wholes[at] + 1) - (double) (ONE - fractions[at]) / ONE
                                : (double) wholes[at] + (double) fractions[at] / ONE);
    }

    private void add(int index, long whole, long fraction) {
        long sum = fractions[index] + fraction;
        wholes[index] += whole + (sum >>> FRACTION_BITS);
        fractions[index] = sum & (ONE - 1);
        overflowed |= Math.abs((double) wholes[index]) >= LARGEST;
    }
}
