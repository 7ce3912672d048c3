package io.copse.cli.job;

import io.copse.cli.input.csv.CsvRow;
import io.copse.cli.input.csv.TableProfile;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.table.Feature;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Counts, by column, the rows that hold a category that training did not see. The counts of parts add up. */
final class UnseenCategories implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, Long> counts = new TreeMap<>();

    /** The first in text order, so that it does not depend on how the rows were shared out. */
    private final Map<String, String> examples = new TreeMap<>();

    /** A row's values, and the same encoded. */
    void add(List<Feature> features, @Nullable Object[] values, double[] encoded) {
        for (int index = 0; index < encoded.length; index++) {
            if (encoded[index] == Feature.UNSEEN && features.get(index).isCategory()) {
                add(features.get(index).name(), 1, String.valueOf(values[index]));
            }
        }
    }

    synchronized void merge(UnseenCategories other) {
        other.examples.forEach((column, example) -> add(column, other.counts.getOrDefault(column, 0L), example));
    }

    void report(Progress progress) {
        examples.forEach((column, example) -> progress.warn(
                "Column '" + column + "' has " + TableProfile.counted(counts.getOrDefault(column, 0L), "row")
                        + " with a category that training did not see, such as '" + CsvRow.excerpt(example)
                        + "'. Such rows get wider intervals."));
    }

    private void add(String column, long rows, String example) {
        counts.merge(column, rows, Long::sum);
        examples.merge(column, example, (first, second) -> first.compareTo(second) <= 0 ? first : second);
    }
}
