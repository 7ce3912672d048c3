package io.copse.partitioning.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What is left of a category's name once the changes that spreadsheets and data frames make to it are undone. */
final class LevelSpelling {
    private static final Set<String> TRUE =
            Set.of("true", "t", "yes", "y", "wahr", "vrai", "verdadero", "vero", "waar");
    private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "falsch", "faux", "falso", "onwaar");

    /** A spreadsheet's two ways of keeping 007 a text, and Python's way of printing bytes. */
    private static final Pattern WRAPPED = Pattern.compile("=\"(.*)\"|b'(.*)'|'(.*)");

    private static final Pattern NUMBER =
            Pattern.compile("[-+]?(\\d{1,40}([.,]\\d{0,40})?|[.,]\\d{1,40})(e[-+]?\\d{1,3})?");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}([., ]\\d{3}){1,12}");
    private static final Pattern MIDNIGHT = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[ t]00:00(:00(\\.0+)?)?z?");

    private LevelSpelling() {}

    /** Whether words like y and f can be truth values here, and are not just two of the letters. */
    static boolean areTruths(List<String> levels) {
        return levels.size() == 1
                || Stream.of("0", "1")
                        .allMatch(truth -> levels.stream()
                                .anyMatch(level -> plainForms(level, true).contains(truth)));
    }

    /** One form, or two if the text is a number that may or may not have its thousands grouped. */
    static Set<String> plainForms(String level, boolean truths) {
        String text = Normalizer.normalize(level, Normalizer.Form.NFKC)
                .strip()
                .replace('\u2212', '-')
                .toLowerCase(Locale.ROOT);
        Matcher wrapped = WRAPPED.matcher(text);
        text = wrapped.matches() ? wrapped.replaceFirst("$1$2$3") : text;
        if (truths && (TRUE.contains(text) || FALSE.contains(text))) {
            return Set.of(TRUE.contains(text) ? "1" : "0");
        }
        Set<String> forms = new HashSet<>();
        if (NUMBER.matcher(text).matches()) {
            forms.add(
                    new BigDecimal(text.replace(',', '.')).stripTrailingZeros().toPlainString());
        }
        if (GROUPED.matcher(text).matches()) {
            forms.add(text.replaceAll("[+., ]", ""));
        }
        Matcher midnight = MIDNIGHT.matcher(text);
        return forms.isEmpty() ? Set.of(midnight.matches() ? midnight.group(1) : text) : forms;
    }
}
