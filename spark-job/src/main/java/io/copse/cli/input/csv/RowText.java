package io.copse.cli.input.csv;

/** Collects the lines of one row, in any dialect, as ordinary CSV. */
final class RowText {
    private final Dialect dialect;
    private final StringBuilder text = new StringBuilder();
    private boolean inQuotes;
    private boolean atCellStart = true;
    private boolean malformed;
    private boolean backslashBeforeQuote;

    RowText(Dialect dialect) {
        this.dialect = dialect;
    }

    void append(String line) {
        backslashBeforeQuote |= line.contains("\\\"");
        int at = 0;
        while (at < line.length()) {
            at += inQuotes ? takeQuoted(line, at) : takeUnquoted(line, at);
        }
    }

    boolean endsInQuotes() {
        return inQuotes;
    }

    /** Whether it breaks a rule of its dialect that the ordinary form no longer shows. */
    boolean isMalformed() {
        return malformed;
    }

    /** Whether the other way of escaping quotes would read it differently. */
    boolean dependsOnEscape() {
        return backslashBeforeQuote || malformed;
    }

    int length() {
        return text.length();
    }

    @Override
    public String toString() {
        return text.toString();
    }

    /** Returns how many characters it took. */
    private int takeQuoted(String line, int at) {
        char next = line.charAt(at);
        char after = at + 1 < line.length() ? line.charAt(at + 1) : ' ';
        boolean escape = dialect.backslashes() && next == '\\' && (after == '"' || after == '\\');
        if (escape || (next == '"' && after == '"')) {
            malformed |= dialect.backslashes() && !escape;
            text.append(after == '"' ? "\"\"" : "\\");
            return 2;
        }
        inQuotes = next != '"';
        text.append(next);
        return 1;
    }

    /** A quote opens a value only at its start, so 5" pipe is ordinary text. */
    private int takeUnquoted(String line, int at) {
        char next = line.charAt(at);
        if (dialect.aligned()) {
            return takeAligned(line, at);
        }
        inQuotes = next == '"' && atCellStart;
        atCellStart = next == dialect.delimiter() || (atCellStart && next <= ' ');
        text.append(next);
        return 1;
    }

    private int takeAligned(String line, int at) {
        if (line.charAt(at) <= ' ') {
            atCellStart = true;
            return 1;
        }
        malformed |= !atCellStart;
        atCellStart = false;
        if (!text.isEmpty()) {
            text.append(dialect.delimiter());
        }
        if (line.charAt(at) == '"') {
            inQuotes = true;
            text.append('"');
            return 1;
        }
        int end = at;
        while (end < line.length() && line.charAt(end) > ' ') {
            end++;
        }
        text.append(CsvFormat.quoted(line.substring(at, end), dialect.delimiter()));
        return end - at;
    }
}
