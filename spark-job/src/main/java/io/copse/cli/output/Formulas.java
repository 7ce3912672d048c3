package io.copse.cli.output;

import java.util.regex.Pattern;

/** Which cells a spreadsheet would run instead of showing. */
final class Formulas {
    /** Spreadsheets for East Asian languages also take the full-width signs. */
    private static final String OPENERS = "=@\uFF1D\uFF20";

    private static final String SIGNS = "+-\uFF0B\uFF0D";

    /** What may follow a sign: a number in any convention, perhaps with a unit, or a telephone number. */
    private static final Pattern HARMLESS = Pattern.compile(
            "\\p{Sc}?[\\d\\h.,:'\u2019_()-]++(?:e[+-]?\\d++)?\\h*+(?:[\\p{L}\\p{Sc}%\u00B0/\u00B2\u00B3]++\\.?)?"
                    + "|inf|infinity|nan|[^\\p{L}\\d\"]*+",
            Pattern.CASE_INSENSITIVE);

    private Formulas() {}

    /** Whether a cell that starts with this character needs a closer look. */
    static boolean mayStartWith(char first) {
        return first <= ' ' || OPENERS.indexOf(first) >= 0 || SIGNS.indexOf(first) >= 0;
    }

    static boolean isFormula(String cell) {
        // Some spreadsheets drop blanks and control characters first.
        String text = cell.trim();
        if (text.length() < 2) {
            return false;
        }
        char first = text.charAt(0);
        if (OPENERS.indexOf(first) >= 0) {
            return text.chars().anyMatch(next -> next != first);
        }
        return SIGNS.indexOf(first) >= 0
                && !HARMLESS.matcher(text).region(1, text.length()).matches();
    }
}
