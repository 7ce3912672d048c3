package io.copse.evaluation;

import java.io.Serializable;
import java.util.List;
import java.util.TreeMap;

/** The distinct observations of lowest rank. With a hash as the rank, it does not depend on the order of the rows. */
final class Sample implements Serializable {
    private static final long serialVersionUID = 1L;

    private final int size;
    private final TreeMap<Long, Observation> byRank = new TreeMap<>();

    Sample(int size) {
        this.size = size;
    }

    void offer(long rank, Observation observation) {
        if (byRank.size() < size || rank < byRank.lastKey()) {
            byRank.put(rank, observation);
        }
        if (byRank.size() > size) {
            byRank.pollLastEntry();
        }
    }

    void merge(Sample other) {
        other.byRank.forEach(this::offer);
    }

    /** By ascending rank. */
    List<Observation> observations() {
        return List.copyOf(byRank.values());
    }
}
