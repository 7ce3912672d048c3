package io.copse.cli.input.csv;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The keys under which a model remembers the layout of its training file. */
public final class LayoutReading {
    static final String ENCODING = "encoding";
    static final String SHEET = "sheet";
    private static final String DELIMITER = "delimiter";
    private static final String HEADER_LINE = "headerLine";
    private static final String QUOTE_ESCAPE = "quoteEscape";
    private static final String BLANKS = "blanks";
    private static final String BACKSLASH = "backslash";

    private LayoutReading() {}

    /** What a later file may leave open. */
    public static Map<String, String> of(Layout layout) {
        Map<String, String> reading = new TreeMap<>();
        CsvOptions options = layout.options();
        String sheet = options.sheet();
        String encoding = options.encoding();
        if (sheet != null) {
            reading.put(SHEET, sheet);
        } else {
            reading.put(DELIMITER, layout.dialect().aligned() ? BLANKS : String.valueOf(layout.delimiter()));
        }
        // Unicode shows itself, and as a default it would let a code page through garbled.
        if (encoding != null && !encoding.matches("(?i)utf.?(8|16).*")) {
            reading.put(ENCODING, encoding);
        }
        if (options.headerLine() != null) {
            reading.put(HEADER_LINE, String.valueOf(layout.headerLine()));
        }
        if (layout.dialect().backslashes()) {
            reading.put(QUOTE_ESCAPE, BACKSLASH);
        }
        return reading;
    }

    /** Whether a file that could be read both ways escapes its quotes with backslashes. */
    public static boolean prefersBackslashes(CsvOptions options) {
        return BACKSLASH.equals(options.learned().get(QUOTE_ESCAPE));
    }

    public static CsvOptions preferringOtherEscape(CsvOptions options) {
        return options.withLearned(QUOTE_ESCAPE, prefersBackslashes(options) ? "" : BACKSLASH);
    }

    static Optional<Dialect> dialect(CsvOptions options) {
        String delimiter = options.learned().getOrDefault(DELIMITER, "");
        if (delimiter.equals(BLANKS)) {
            return Optional.of(Dialect.ALIGNED);
        }
        return delimiter.length() == 1 ? Optional.of(Dialect.of(delimiter.charAt(0))) : Optional.empty();
    }

    /** Whether training was given this --header-line. */
    static boolean hadHeaderAt(long line, CsvOptions options) {
        return String.valueOf(line).equals(options.learned().get(HEADER_LINE));
    }
}
