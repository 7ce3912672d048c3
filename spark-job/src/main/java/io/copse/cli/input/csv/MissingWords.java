package io.copse.cli.input.csv;

import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The user's spellings of a missing value. Letter case does not matter, and a number matches by its value.
 *
 * @param kept the usual spellings that are values here, in lower case
 */
record MissingWords(
        Map<String, String> byFoldedText,
        Map<Double, String> byValue,
        Set<String> kept,
        @Nullable DecimalMark decimal) implements Serializable {
    static MissingWords of(CsvOptions options) {
        Set<String> kept = options.learned().keySet().stream()
                .filter(key -> key.startsWith(ValueReading.KEPT))
                .map(key ->
                        Words.tidy(key.substring(ValueReading.KEPT.length())).toLowerCase(Locale.ROOT))
                .collect(Collectors.toUnmodifiableSet());
        MissingWords words = new MissingWords(new HashMap<>(), new HashMap<>(), kept, options.decimal());
        for (String word : new TreeSet<>(options.missingWords())) {
            words.byFoldedText.put(Words.tidy(word).toLowerCase(Locale.ROOT), word);
            Double value = words.valueOf(Words.tidy(word));
            if (value != null) {
                words.byValue.put(value, word);
            }
        }
        return words;
    }

    /** Whether a tidied cell is missing without any flag. */
    boolean isUsual(String text) {
        return text.equals(Words.UNCALCULATED) || (Words.isMissing(text) && !keeps(text));
    }

    /** Such a word is a category, and still missing among numbers or dates. */
    boolean keeps(String text) {
        return !kept.isEmpty() && !text.isEmpty() && kept.contains(text.toLowerCase(Locale.ROOT));
    }

    /** The word, as the user gave it, that a tidied cell spells; null if there is none. */
    @Nullable
    String match(String text) {
        String word = byFoldedText.isEmpty() ? null : byFoldedText.get(text.toLowerCase(Locale.ROOT));
        Double value = word != null || byValue.isEmpty() ? null : valueOf(text);
        return value == null ? word : byValue.get(value);
    }

    /** Without a stated mark, -999.000 is taken as -999, but -999,000 could be either and is no match. */
    private @Nullable Double valueOf(String text) {
        Double value = Numbers.parse(
                text, decimal != null ? decimal : text.contains(",") ? DecimalMark.COMMA : DecimalMark.POINT);
        boolean unclear = decimal == null && text.contains(",") && Numbers.reading(text) == Reading.BOTH_DIFFER;
        return value == null || unclear ? null : (Double) (value + 0.0);
    }
}
