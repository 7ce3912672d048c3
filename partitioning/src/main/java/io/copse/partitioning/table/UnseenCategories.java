package io.copse.partitioning.table;

import io.copse.kernels.text.BriefText;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Counts, by column, the rows that hold a category that training did not see. The counts of parts add up. */
public final class UnseenCategories implements Serializable {
    private static final long serialVersionUID = 1L;

    private final Map<String, Long> counts = new TreeMap<>();

    /** The first in text order, so that it does not depend on how the rows were shared out. */
    private final Map<String, String> examples = new TreeMap<>();

    public synchronized void merge(UnseenCategories other) {
        other.examples.forEach((column, example) -> add(column, other.counts.getOrDefault(column, 0L), example));
    }

    /** One for each column. */
    public List<String> warnings() {
        return counts.entrySet().stream()
                .map(column -> BriefText.of(String.format(
                        Locale.ROOT,
                        "Column '%s' has %,d %s with a category that training did not see, such as '%s'. Such rows get wider intervals.",
                        column.getKey(),
                        column.getValue(),
                        column.getValue() == 1 ? "row" : "rows",
                        String.valueOf(examples.get(column.getKey())).replaceAll("\\p{Cc}", " "))))
                .toList();
    }

    void add(String column, long rows, String example) {
        counts.merge(column, rows, Long::sum);
        examples.merge(column, example, (first, second) -> first.compareTo(second) <= 0 ? first : second);
    }
}
