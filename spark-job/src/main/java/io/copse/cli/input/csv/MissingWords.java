package io.copse.cli.input.csv;

import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The user's spellings of a missing value. Letter case does not matter, and a number matches by its value. */
record MissingWords(
        Map<String, String> byFoldedText,
        Map<Double, String> byValue,
        @Nullable DecimalMark decimal) implements Serializable {
    static MissingWords of(CsvOptions options) {
        MissingWords words = new MissingWords(new HashMap<>(), new HashMap<>(), options.decimal());
        for (String word : new TreeSet<>(options.missingWords())) {
            words.byFoldedText.put(Words.tidy(word).toLowerCase(Locale.ROOT), word);
            Double value = words.valueOf(Words.tidy(word));
            if (value != null) {
                words.byValue.put(value, word);
            }
        }
        return words;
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
