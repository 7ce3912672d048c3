package io.copse.cli.input.csv;

import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A number with more to it than a currency or percent sign: {@code 74 bhp}, {@code Rs. 2681}, {@code 26.8K} or {@code
 * 15:03}.
 *
 * @param amount the text of the number
 * @param unit in lower case
 */
record Measure(String amount, String unit) {
    /** The unit of a time of day or a duration, whose value counts its first field: 15:30 is 15.5. */
    static final String CLOCK = "h:mm";

    /** Stands for all the abbreviations of thousands, millions and billions together. */
    static final String MAGNITUDES = "k, M or B";

    private static final Map<String, Double> FACTORS = Map.of("k", 1e3, "m", 1e6, "mn", 1e6, "b", 1e9, "bn", 1e9);
    private static final String AMOUNT = "([-+\u2212]?\\.?\\d(?:[\\d.,'\u2019\\h]{0,30}\\d)?)";
    private static final String UNIT = "[\\p{L}\u00b0/][\\p{L}\u00b0/\u00b2\u00b3.]{0,11}";

    /** Only a short unit may touch its number, since 2Story is the name of a kind. */
    private static final Pattern AFTER = Pattern.compile(
            AMOUNT + "(?:\\h(" + UNIT + "(?:[23]|\\h" + UNIT + ")?)|([\\p{L}\u00b0/\u00b2\u00b3]{1,4}|m[23]))");

    /** Only a currency may come first, since "Room 12" is a name. */
    private static final Pattern BEFORE = Pattern.compile(
            "(?i)(rs|rp|kr|fr|chf|usd|eur|gbp|inr|jpy|cny|aud|cad|brl|sek|nok|dkk|pln|r\\$|us\\$|a\\$|c\\$)\\.?\\h?"
                    + AMOUNT);

    private static final Pattern TIME = Pattern.compile(
            "(?i)(-?)(\\d{1,4})(?::([0-5]\\d)(?::([0-5]\\d))?([.,]\\d{1,9})?|(?= ?[ap]\\.?m))(?: ?([ap])\\.?m\\.?)?");
    private static final Pattern ORDINAL = Pattern.compile("st|nd|rd|th");
    private static final int LONGEST = 48;

    static @Nullable Measure of(String text) {
        if (text.length() > LONGEST) {
            return null;
        }
        if (TIME.matcher(text).matches()) {
            return new Measure(text, CLOCK);
        }
        Matcher after = AFTER.matcher(text.replaceFirst("^\\p{Sc}", ""));
        Matcher before = BEFORE.matcher(text);
        Measure found = after.matches()
                ? new Measure(after.group(1), folded(after.group(after.group(2) != null ? 2 : 3)))
                : before.matches() ? new Measure(before.group(2), folded(before.group(1))) : null;
        return found == null
                        || found.reading() == Reading.NEITHER
                        || ORDINAL.matcher(found.unit).matches()
                ? null
                : found;
    }

    /** Whether a text is a unit that has lost its number. */
    static boolean isBare(String text, String unit) {
        String folded = folded(text);
        if (unit.isEmpty() || !folded.endsWith(unit)) {
            return false;
        }
        String rest = folded.substring(0, folded.length() - unit.length()).strip();
        return Words.isMissing(rest) || Words.isPlaceholder(rest);
    }

    static boolean isMagnitude(String unit) {
        return FACTORS.containsKey(unit);
    }

    /** Whether this measure belongs in a column of the given unit. */
    static boolean suits(String unit, String columnUnit) {
        return unit.equals(columnUnit) || (columnUnit.equals(MAGNITUDES) && isMagnitude(unit));
    }

    Reading reading() {
        return unit.equals(CLOCK) ? Reading.BOTH_AGREE : Numbers.reading(amount);
    }

    /** Null if it is in another unit than its column. */
    @Nullable
    Double value(String columnUnit, DecimalMark decimal) {
        if (!suits(unit, columnUnit)) {
            return null;
        }
        Double value = unit.equals(CLOCK) ? (Double) clock() : Numbers.parse(amount, decimal);
        return value == null || !columnUnit.equals(MAGNITUDES)
                ? value
                : (Double) (value * FACTORS.getOrDefault(unit, 1.0));
    }

    private double clock() {
        Matcher parts = TIME.matcher(amount);
        boolean unused = parts.matches();
        double first = field(parts, 2);
        if (parts.group(6) != null) {
            first = first % 12 + (parts.group(6).equalsIgnoreCase("p") ? 12 : 0);
        }
        double fraction = field(parts, 5) / (parts.group(4) == null ? 60 : 3600);
        return (parts.group(1).isEmpty() ? 1 : -1) * (first + field(parts, 3) / 60 + field(parts, 4) / 3600 + fraction);
    }

    private static double field(Matcher parts, int group) {
        return parts.group(group) == null
                ? 0
                : Double.parseDouble(parts.group(group).replace(',', '.'));
    }

    /** A plural is the same unit, but ms is not m. */
    private static String folded(String unit) {
        return unit.toLowerCase(Locale.ROOT).replaceFirst("\\.$", "").replaceFirst("(?<=\\p{L}{2})s$", "");
    }
}
