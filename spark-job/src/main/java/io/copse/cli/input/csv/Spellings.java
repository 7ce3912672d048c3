package io.copse.cli.input.csv;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.Map;

/** A column's numbers, or its dates, by how they read under the two conventions. */
final class Spellings implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<Reading, Tally> tallies = new EnumMap<>(Reading.class);

    Tally of(Reading reading) {
        return tallies.computeIfAbsent(reading, absent -> new Tally());
    }

    void merge(Spellings later) {
        later.tallies.forEach((reading, tally) -> of(reading).merge(tally));
    }

    /** Whether any value depends on the convention. */
    boolean needConvention() {
        return all().count() > of(Reading.BOTH_AGREE).count();
    }

    Tally all() {
        Tally all = new Tally();
        tallies.values().forEach(all::merge);
        return all;
    }
}
