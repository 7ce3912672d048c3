package io.copse.partitioning.kalman;

import java.util.List;
import java.util.Locale;

/** What the user is told about some of many series. */
enum SeriesWarning {
    CONSTANT("never change, so their intervals say little"),
    YOUNG("are too short to tune, and borrow from the others"),
    UNTUNED("could not be tuned and use the shared hyperparameters"),
    FAILED("could not be fitted and are predicted as unseen keys");

    private static final int MOST_NAMED = 10;
    private final String clause;

    SeriesWarning(String clause) {
        this.clause = clause;
    }

    String warning(List<String> keys) {
        String named = String.join("', '", keys.subList(0, Math.min(MOST_NAMED, keys.size())));
        return String.format(
                Locale.ROOT,
                "Series that %s (%,d): '%s'%s",
                clause,
                keys.size(),
                named,
                keys.size() > MOST_NAMED ? ", ..." : ".");
    }
}
