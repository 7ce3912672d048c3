package io.copse.partitioning.model;

/** What a family that knows nothing beyond the training period may assume of a later row. */
public enum Continuation {
    /** All stays as it was at the very end. */
    LATEST("as at the end", 0.375),
    /** It is as in the last while, whose short swings cancel out. */
    RECENT("as of late", 0.25),
    /** It is as in the period on average. */
    AVERAGE("as on average", 0),
    /** The trend goes on. */
    CONTINUED("with the trend", 0.375);

    public final String words;

    /** Its part in a blend before any later row is seen. */
    public final double usualShare;

    Continuation(String words, double usualShare) {
        this.usualShare = usualShare;
        this.words = words;
    }
}
