package io.copse.planning;

import io.copse.kernels.text.BriefText;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.series.SeriesKeys;
import io.copse.partitioning.table.KeyText;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/**
 * Numbers the series of a forecast: the model's by their codes, and then those that only the future rows have.
 *
 * @param strangers in the {@link #ORDER}
 */
record Roster(SeriesKeys known, List<List<String>> strangers) implements Serializable {
    static final Comparator<List<String>> ORDER =
            (first, second) -> Arrays.compare(first.toArray(String[]::new), second.toArray(String[]::new));

    static Roster of(Model model, Optional<Distributed<FutureRows>> future) {
        List<HashSet<List<String>>> found = future.map(rows -> rows.collect(
                        "Reading the future rows",
                        batch -> new HashSet<>(batch.strangers().values())))
                .orElse(List.of());
        return new Roster(
                SeriesKeys.of(model),
                found.stream().flatMap(Set::stream).distinct().sorted(ORDER).toList());
    }

    int count() {
        return known.count() + strangers.size();
    }

    int numberOf(List<String> stranger) {
        return known.count() + Collections.binarySearch(strangers, stranger, ORDER);
    }

    boolean isKnown(int number) {
        return number < known.count();
    }

    List<String> valuesOf(int number) {
        return isKnown(number) ? known.valuesOf(number) : strangers.get(number - known.count());
    }

    List<String> warnings() {
        return strangers.isEmpty()
                ? List.of()
                : List.of(BriefText.of(String.format(
                        Locale.ROOT,
                        "The future rows hold %,d series that the model lacks, such as '%s'. Such series get wide intervals.",
                        strangers.size(),
                        KeyText.join(strangers.get(0)).replaceAll("\\p{Cc}", " "))));
    }
}
