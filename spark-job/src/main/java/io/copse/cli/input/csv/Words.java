package io.copse.cli.input.csv;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;

/** The words that stand for something other than themselves. */
final class Words {
    private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "<na>", "nan", "null", "\\n");

    /** Stands for a workbook's formula whose result was not saved. */
    static final String UNCALCULATED = "#UNCALCULATED!";

    private static final int LONGEST_MISSING = 4;

    /** These could name a category, so they mean "missing" only among numbers or dates. */
    private static final Set<String> PLACEHOLDERS = Set.of(
            "-", "--", "\u2013", "\u2014", "?", ".", "none", "nil", "nat", "n.a.", "missing", "#div/0!", "#value!",
            "#ref!", "#num!", "#name?", "#null!");

    private Words() {}

    static boolean isMissing(String text) {
        return text.length() <= LONGEST_MISSING
                && !endsInDigit(text)
                && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    private static boolean endsInDigit(String text) {
        return !text.isEmpty() && Character.isDigit(text.charAt(text.length() - 1));
    }

    static boolean isPlaceholder(String text) {
        return PLACEHOLDERS.contains(text.toLowerCase(Locale.ROOT));
    }

    static boolean isTrue(String text) {
        return text.equalsIgnoreCase("true");
    }

    static boolean isBoolean(String text) {
        return isTrue(text) || text.equalsIgnoreCase("false");
    }

    /** Without the differences that nobody can see: space around it, and accents stored apart from their letters. */
    static String tidy(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > '~') {
                return Normalizer.normalize(text, Normalizer.Form.NFC).replaceAll("^[\\h\\s]+|[\\h\\s]+$", "");
            }
        }
        return text.trim();
    }
}
