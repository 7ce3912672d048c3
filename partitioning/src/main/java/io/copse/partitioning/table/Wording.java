package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Sparse.LEAST_SHARED_WORDS;
import static io.copse.kernels.Defaults.Sparse.LEAST_TEXTS;
import static io.copse.kernels.Defaults.Sparse.LEAST_VOCABULARY;
import static io.copse.kernels.Defaults.Sparse.LEAST_WORDS;

import io.copse.kernels.text.NGrams;
import java.util.Collection;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Collectors;

/** Tells a column of text from one of names or identifiers: its values have several words, and share them. */
public final class Wording {
    private Wording() {}

    /** From some of a column's distinct values. */
    public static boolean isText(Collection<String> values) {
        Map<String, Long> valuesWithWord = values.stream()
                .flatMap(value -> NGrams.words(value).stream()
                        .filter(word -> Character.isLetter(word.codePointAt(0))
                                && word.codePoints().noneMatch(Character::isDigit))
                        .distinct())
                .collect(Collectors.groupingBy(word -> word, Collectors.counting()));
        long words = valuesWithWord.values().stream().mapToLong(count -> count).sum();
        LongSummaryStatistics shared = valuesWithWord.values().stream()
                .mapToLong(count -> count)
                .filter(count -> count > 1)
                .summaryStatistics();
        return values.size() >= LEAST_TEXTS
                && words >= LEAST_WORDS * values.size()
                && shared.getSum() >= LEAST_SHARED_WORDS * words
                && shared.getCount() >= LEAST_VOCABULARY;
    }
}
