package io.copse.kernels.specialist.compact;

import java.util.Locale;

/** The ways to sum the quadratic form in a variance, as Moore and Russell name them. */
public enum VarianceMethod {
    /** Every pair of the query's neighbours. Exact. */
    HYBRID,
    /** A {@link ProductTree}, which skips pairs as far as the tolerance allows. */
    TREE,
    /** Every stored pair. Exact, and linear in the rows; it is there to compare with. */
    DIRECT;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
