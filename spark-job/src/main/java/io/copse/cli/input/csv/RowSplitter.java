package io.copse.cli.input.csv;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import io.copse.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * Cuts lines into rows of cells. univocity splits each row that has quotes. Joining the lines of a quoted cell is done here, because
 * univocity takes an unclosed quote to mean that the rest of the file is one value.
 */
public final class RowSplitter {
    private static final int MAX_COLUMNS = 50_000;

    private static final String[] NO_CELLS = {};

    private final String file;
    private final Dialect dialect;
    private final CsvParser parser;
    private final Lines lines;
    private final boolean numbered;
    private long linesRead;

    /** {@code numbered} says that the lines start at the top of the file. */
    RowSplitter(String file, char delimiter, Lines lines, boolean numbered) {
        this(file, Dialect.of(delimiter), lines, numbered);
    }

    RowSplitter(String file, Dialect dialect, Lines lines, boolean numbered) {
        this.file = file;
        this.dialect = dialect;
        this.lines = lines;
        this.numbered = numbered;
        CsvParserSettings settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(dialect.delimiter());
        settings.getFormat().setLineSeparator("\n");
        settings.setNormalizeLineEndingsWithinQuotes(false);
        settings.setCommentProcessingEnabled(false);
        settings.setMaxCharsPerColumn(-1);
        settings.setMaxColumns(MAX_COLUMNS);
        settings.setNullValue("");
        settings.setEmptyValue("");
        settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.RAISE_ERROR);
        parser = new CsvParser(settings);
    }

    /** A quote that is wrong, or that the start or end of a range of lines cut off from its partner. */
    public static final class QuoteException extends InvalidInputException {
        private static final long serialVersionUID = 1L;

        private final boolean dependsOnEscape;

        QuoteException(String message, boolean dependsOnEscape) {
            super(message);
            this.dependsOnEscape = dependsOnEscape;
        }

        /** Whether the row may be sound if quotes are escaped the other way. */
        public boolean dependsOnEscape() {
            return dependsOnEscape;
        }
    }

    long linesRead() {
        return linesRead;
    }

    void skipLines(int count) {
        while (linesRead < count && lines.next() != null) {
            linesRead++;
        }
    }

    @Nullable
    CsvRow next() {
        String first = lines.next();
        if (first == null) {
            return null;
        }
        linesRead++;
        CsvRow start = new CsvRow(numbered ? linesRead : 0, first, NO_CELLS);
        if (dialect.aligned() && first.startsWith("# ")) {
            return new CsvRow(start.line(), first, new String[] {first});
        }
        RowText whole = dialect.aligned() || first.indexOf('"') >= 0 ? wholeRow(start) : null;
        String text = whole == null ? first : whole.toString();
        try {
            String[] cells = text.isBlank()
                    ? null
                    : whole == null && text.length() < MAX_COLUMNS ? splitPlain(text) : parser.parseLine(text);
            return new CsvRow(start.line(), text, cells == null ? NO_CELLS : cells);
        } catch (TextParsingException malformed) {
            if (whole == null || text.indexOf('"') < 0) {
                throw new InvalidInputException(
                        file + ", " + start.place() + ": more than " + MAX_COLUMNS + " columns.", malformed);
            }
            throw strayQuote(start, whole);
        }
    }

    /** As univocity would, without its set-up for each line. */
    private String[] splitPlain(String text) {
        int count = 1;
        for (int at = 0; at < text.length(); at++) {
            count += text.charAt(at) == dialect.delimiter() ? 1 : 0;
        }
        String[] cells = new String[count];
        for (int cell = 0, from = 0; cell < count; cell++) {
            int to = cell == count - 1 ? text.length() : text.indexOf(dialect.delimiter(), from);
            cells[cell] = text.substring(from, to).trim();
            from = to + 1;
        }
        return cells;
    }

    private RowText wholeRow(CsvRow start) {
        RowText text = new RowText(dialect);
        text.append(start.text());
        while (text.endsInQuotes()) {
            text.append(lines.lineEnd());
            String line = lines.next();
            if (line == null || text.length() > Lines.MAX_CHARS) {
                throw new QuoteException(
                        file + ", " + start.place() + ": a quote is opened and never closed.", text.dependsOnEscape());
            }
            linesRead++;
            text.append(line);
        }
        if (text.isMalformed()) {
            throw strayQuote(start, text);
        }
        return text;
    }

    private QuoteException strayQuote(CsvRow start, RowText text) {
        return new QuoteException(
                file + ", " + start.place()
                        + ": a quote inside a quoted value must be doubled (\"\"), or else follow a backslash throughout the file.",
                text.dependsOnEscape());
    }
}
