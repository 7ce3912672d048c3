package io.copse.kernels.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps a message readable however much of the user's input it quotes. */
public final class BriefText {
    /** Room for an ordinary path. */
    private static final int LONGEST_VALUE = 200;

    private static final int LONGEST_MESSAGE = 1200;

    /** Text between quotes that are not apostrophes, or a word that is too long. */
    private static final Pattern VALUE =
            Pattern.compile("(?<![\\p{L}\\d])'.*?'(?![\\p{L}\\d])|\\S{" + (LONGEST_VALUE + 1) + ",}", Pattern.DOTALL);

    private BriefText() {}

    /** Cuts the middle out of long values and long messages: the remedy comes last, as does a file's name. */
    public static String of(String message) {
        // The first cut bounds the search.
        String shortValues = VALUE.matcher(cut(message, 8 * LONGEST_MESSAGE))
                .replaceAll(value -> Matcher.quoteReplacement(cut(value.group(), LONGEST_VALUE)));
        return cut(shortValues, LONGEST_MESSAGE);
    }

    private static String cut(String text, int most) {
        if (text.length() <= most) {
            return text;
        }
        int kept = most / 3;
        return text.substring(0, boundary(text, kept)) + "..." + text.substring(boundary(text, text.length() - kept));
    }

    private static int boundary(String text, int index) {
        return Character.isLowSurrogate(text.charAt(index)) ? index - 1 : index;
    }
}
