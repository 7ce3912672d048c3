package io.copse.cli.input.csv;

import java.io.Serializable;
import java.util.NavigableSet;
import java.util.TreeSet;

/**
 * Counts distinct texts in bounded memory by keeping their smallest hashes: exact up to {@link #KEPT}, then within
 * about 2%. The count does not depend on the order of the texts.
 */
final class DistinctCounter implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int KEPT = 2048;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private final NavigableSet<Long> smallest = new TreeSet<>();
    private long threshold = Long.MAX_VALUE;

    void add(String text) {
        long hash = GOLDEN_RATIO;
        for (int i = 0; i < text.length(); i++) {
            hash = (hash + text.charAt(i)) * GOLDEN_RATIO;
            hash ^= hash >>> Integer.SIZE;
        }
        offer((hash * GOLDEN_RATIO) >>> 1);
    }

    void merge(DistinctCounter other) {
        other.smallest.forEach(this::offer);
    }

    long count() {
        return smallest.size() < KEPT ? smallest.size() : Math.round((KEPT - 1.0) * Long.MAX_VALUE / smallest.last());
    }

    private void offer(long hash) {
        if (hash < threshold && smallest.add(hash) && smallest.size() > KEPT) {
            smallest.pollLast();
            threshold = smallest.last();
        }
    }
}
