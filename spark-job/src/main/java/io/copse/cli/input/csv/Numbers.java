package io.copse.cli.input.csv;

import io.copse.cli.input.csv.CsvOptions.DecimalMark;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers as programs and spreadsheets write them: 1e-3, 1,234.5, 1.234,5, 1 234, (12), 12-, $5 and 7%. */
final class Numbers {
    private static final int GROUP_DIGITS = 3;
    private static final int EXACT_DIGITS = 15;
    private static final Pattern SYMBOL = Pattern.compile(" ?([\\p{Sc}%]) ?");
    private static final Pattern INFINITY = Pattern.compile("(?i)[-+]?inf(inity)?");

    /** Groups of two are India's. */
    private static final Pattern GROUPED_FOR_POINT =
            Pattern.compile("[-+]?[1-9]\\d{0,2}(([ '\u2019]\\d{3})+|(,\\d{2,3})*,\\d{3})(\\.\\d*)?");

    private static final Pattern GROUPED_FOR_COMMA = Pattern.compile("[-+]?[1-9]\\d{0,2}([. '\u2019]\\d{3})+(,\\d*)?");

    private Numbers() {}

    /** The value, or null if the text is not a number with this decimal mark. */
    static @Nullable Double parse(String text, DecimalMark decimal) {
        char mark = decimal == DecimalMark.POINT ? '.' : ',';
        if (isPlain(text, mark)) {
            return plainValue(text, mark);
        }
        String bare = undecorated(text);
        if (INFINITY.matcher(bare).matches()) {
            return bare.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
        }
        Pattern grouped = decimal == DecimalMark.POINT ? GROUPED_FOR_POINT : GROUPED_FOR_COMMA;
        if (grouped.matcher(bare).matches()) {
            bare = bare.replaceAll("[^-\\d" + mark + "]", "");
        }
        return isPlain(bare, mark) ? Double.parseDouble(bare.replace(mark, '.')) : null;
    }

    static Reading reading(String text) {
        if (isPlain(text, '.')) {
            int point = text.indexOf('.');
            if (point < 0) {
                return Reading.BOTH_AGREE;
            }
            return couldGroupThousands(text, point) ? Reading.BOTH_DIFFER : Reading.FIRST_ONLY;
        }
        return Reading.of(parse(text, DecimalMark.POINT), parse(text, DecimalMark.COMMA));
    }

    /** The currency or percent sign beside a number; empty if it has none. */
    static String symbol(String number) {
        if (isPlain(number, '.')) {
            return "";
        }
        Matcher symbol = SYMBOL.matcher(number);
        return symbol.find() ? symbol.group(1) : "";
    }

    /** Up to 15 digits and their power of ten are exact as doubles, so one division rounds as the JDK's parser does. */
    private static double plainValue(String text, char mark) {
        long digits = 0;
        double power = 0;
        for (int at = afterSign(text, 0); at < text.length(); at++) {
            char next = text.charAt(at);
            if (next == mark) {
                power = 1;
            } else if (next > '9' || text.length() > EXACT_DIGITS) {
                return Double.parseDouble(text.replace(mark, '.'));
            } else {
                digits = 10 * digits + (next - '0');
                power *= 10;
            }
        }
        return (text.charAt(0) == '-' ? -1.0 : 1.0) * digits / Math.max(1, power);
    }

    private static boolean couldGroupThousands(String plain, int point) {
        int start = isSign(plain.charAt(0)) ? 1 : 0;
        return plain.length() == point + 1 + GROUP_DIGITS
                && endOfDigits(plain, point + 1) == plain.length()
                && point > start
                && point - start <= GROUP_DIGITS
                && plain.charAt(start) != '0';
    }

    /** Sign, digits, fraction and exponent. Nearly every cell takes this path, so it uses no regular expression. */
    private static boolean isPlain(String text, char mark) {
        int start = afterSign(text, 0);
        int end = endOfDigits(text, start);
        int digits = end - start;
        if (end < text.length() && text.charAt(end) == mark) {
            int fraction = end + 1;
            end = endOfDigits(text, fraction);
            digits += end - fraction;
        }
        if (end < text.length() && (text.charAt(end) == 'e' || text.charAt(end) == 'E')) {
            int exponent = afterSign(text, end + 1);
            end = endOfDigits(text, exponent);
            digits = end > exponent ? digits : 0;
        }
        return digits > 0 && end == text.length();
    }

    private static String undecorated(String text) {
        String ascii = Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
        String bare = SYMBOL.matcher(ascii).replaceFirst("");
        if (bare.startsWith("(") && bare.endsWith(")")) {
            return "-" + bare.substring(1, bare.length() - 1);
        }
        return bare.endsWith("-") ? "-" + bare.substring(0, bare.length() - 1) : bare;
    }

    private static int afterSign(String text, int from) {
        return from < text.length() && isSign(text.charAt(from)) ? from + 1 : from;
    }

    private static boolean isSign(char symbol) {
        return symbol == '-' || symbol == '+';
    }

    private static int endOfDigits(String text, int from) {
        int end = from;
        while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
            end++;
        }
        return end;
    }
}
