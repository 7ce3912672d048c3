package io.copse.evaluation;

import java.io.Serializable;

/** The rows that a report shows one by one: a random sample, and those that were predicted worst. */
final class NotableRows implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int SAMPLE_ROWS = 3000;
    private static final int SAMPLE_VALUES = 300_000;
    private static final int WORST_ROWS = 10;

    final Sample any;
    final Sample worst = new Sample(WORST_ROWS);

    NotableRows(int features) {
        any = new Sample(sampleSize(features));
    }

    static int sampleSize(int features) {
        return Math.max(1, Math.min(SAMPLE_ROWS, SAMPLE_VALUES / Math.max(1, features)));
    }

    /** @param loss not negative */
    void offer(Observation row, long hash, double loss) {
        any.offer(hash, row);
        // The bits of such a float rise with it, and the hash breaks ties.
        worst.offer(
                -((long) Float.floatToIntBits((float) Math.max(0, loss)) << Integer.SIZE | hash >>> Integer.SIZE), row);
    }

    void merge(NotableRows other) {
        any.merge(other.any);
        worst.merge(other.worst);
    }
}
