package io.copse.partitioning.settings;

/** Bounds far above normal use. Each is refused with a message before it can exhaust memory. */
public final class Limits {
    /** The features that an expert sees. */
    public static final int FEATURES = 10_000;

    /** The features of a table, of which all but so many must be numbers that are screened. It is the default of Spark's HashingTF. */
    public static final int SCREENED_FEATURES = 1 << 18;

    /** Distinct values of one category column that is a feature. */
    public static final int CATEGORIES = 100_000;

    /** Distinct keys of the series column. */
    public static final int SERIES = 2_000_000;

    /** Labels of one row, when they are fitted side by side. */
    public static final int LABELS = 100_000;

    public static final int EXPERT_ROWS = 10_000_000;

    public static final int CORRELATION_DEGREE = 64;

    /** Rows that are sampled jointly: the cost is cubic in their number. */
    public static final int JOINT_SAMPLE_ROWS = 2_000;

    /** Rows of one joint sample from a model that needs no matrix over all of them. */
    public static final int FIELD_ROWS = 250_000;

    /** Rows times draws of one joint sample. */
    public static final int JOINT_SAMPLE_VALUES = 20_000_000;

    public static final int JOINT_SAMPLE_DRAWS = 10_000;

    /** The magnitude of a label, weight or feature: beyond it, sums of squares overflow. */
    public static final double MAGNITUDE = 1e140;

    /** Every row has a score for each class, in each family. */
    public static final int CLASSES = 100;

    private Limits() {}
}
