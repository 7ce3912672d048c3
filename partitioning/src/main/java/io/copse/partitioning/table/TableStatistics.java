package io.copse.partitioning.table;

import io.copse.kernels.data.Points;
import io.copse.partitioning.settings.Limits;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;

/** What one pass over the raw rows finds. It holds only what merges exactly in any order: no floating-point sums. */
final class TableStatistics implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final int MOST_SERIES_NAMED = 10;

    long rows;
    long skipped;
    long weightless;

    /** The first few, in text order. */
    final NavigableSet<String> damagedSeries = new TreeSet<>();

    String problem = "";
    double leastLabel = Double.POSITIVE_INFINITY;
    double greatestLabel = Double.NEGATIVE_INFINITY;
    final double[] least;
    final double[] greatest;
    final long[] missing;
    final List<Set<String>> levels = new ArrayList<>();
    private final List<Feature> features;

    TableStatistics(List<Feature> features) {
        this.features = features;
        least = new double[features.size()];
        greatest = new double[features.size()];
        missing = new long[features.size()];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        Arrays.fill(greatest, Double.NEGATIVE_INFINITY);
        features.forEach(feature -> levels.add(new HashSet<>()));
    }

    static TableStatistics of(List<Feature> features, RawBlock block) {
        TableStatistics statistics = new TableStatistics(features);
        statistics.rows = block.rows().count();
        statistics.skipped = block.skipped();
        statistics.addDamaged(block.damagedSeries());
        statistics.weightless = block.weightless();
        statistics.problem = block.problem();
        for (double label : block.rows().labels()) {
            statistics.leastLabel = Math.min(statistics.leastLabel, label);
            statistics.greatestLabel = Math.max(statistics.greatestLabel, label);
        }
        int width = features.size();
        System.arraycopy(block.rows().points().least(), 0, statistics.least, 0, width);
        System.arraycopy(block.rows().points().greatest(), 0, statistics.greatest, 0, width);
        double[] values = block.rows().points().values();
        for (int at = 0; at < values.length; at++) {
            if (Double.isNaN(values[at])) {
                statistics.missing[at % width]++;
            }
        }
        for (int feature = 0; feature < width; feature++) {
            statistics.addLevels(feature, block.levels().get(feature));
        }
        return statistics;
    }

    /** Adds the other census to this one. */
    TableStatistics merge(TableStatistics other) {
        rows += other.rows;
        skipped += other.skipped;
        addDamaged(other.damagedSeries);
        weightless += other.weightless;
        leastLabel = Math.min(leastLabel, other.leastLabel);
        greatestLabel = Math.max(greatestLabel, other.greatestLabel);
        noteProblem(other.problem);
        for (int feature = 0; feature < least.length; feature++) {
            least[feature] = Math.min(least[feature], other.least[feature]);
            greatest[feature] = Math.max(greatest[feature], other.greatest[feature]);
            missing[feature] += other.missing[feature];
            addLevels(feature, other.levels.get(feature));
        }
        return this;
    }

    /** Narrows the range of each feature that has sentinels to that of the sample without them. */
    void blank(Sentinels sentinels, Points blanked) {
        double[] lows = blanked.least();
        double[] highs = blanked.greatest();
        for (int feature = 0; feature < least.length; feature++) {
            boolean low = !Double.isNaN(sentinels.low()[feature]);
            boolean high = !Double.isNaN(sentinels.high()[feature]);
            least[feature] = low ? lows[feature] : least[feature];
            greatest[feature] = high ? highs[feature] : greatest[feature];
            missing[feature] += low || high ? 1 : 0;
        }
    }

    private void addDamaged(Collection<String> keys) {
        damagedSeries.addAll(keys);
        while (damagedSeries.size() > MOST_SERIES_NAMED) {
            damagedSeries.pollLast();
        }
    }

    private void addLevels(int index, Iterable<String> added) {
        Feature feature = features.get(index);
        int limit = feature.role() == Feature.Role.SERIES
                        || feature.role() == Feature.Role.NODE
                        || CompositeKey.isPart(feature, features)
                ? Limits.SERIES
                : Limits.CATEGORIES;
        if (problem.isEmpty()) {
            added.forEach(levels.get(index)::add);
        }
        if (levels.get(index).size() > limit) {
            levels.get(index).clear();
            noteProblem("Column '" + feature.name() + "' has more than " + limit + " categories, the limit. Leave it"
                    + " out if it is an identifier, or merge its rare values.");
        }
    }

    /** Of several problems the first in text order is kept, so that the message does not depend on timing. */
    private void noteProblem(String other) {
        if (!other.isEmpty() && (problem.isEmpty() || other.compareTo(problem) < 0)) {
            problem = other;
        }
    }
}
