package io.copse.cli.input.csv;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import io.copse.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * Cuts lines into rows of cells. univocity splits each row. Joining the lines of a quoted cell is done here, because
 * univocity takes an unclosed quote to mean that the rest of the file is one value.
 */
public final class RowSplitter {
    private static final int MAX_COLUMNS = 50_000;
    private static final int MAX_ROW_CHARS = 1 << 24;
    private static final String[] NO_CELLS = {};

    private final String file;
    private final char delimiter;
    private final CsvParser parser;
    private final Lines lines;
    private final boolean numbered;
    private long linesRead;

    /** {@code numbered} says that the lines start at the top of the file. */
    RowSplitter(String file, char delimiter, Lines lines, boolean numbered) {
        this.file = file;
        this.delimiter = delimiter;
        this.lines = lines;
        this.numbered = numbered;
        CsvParserSettings settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(delimiter);
        settings.getFormat().setLineSeparator("\n");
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

        QuoteException(String message) {
            super(message);
        }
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
        String text = endsInQuotes(first, false) ? joinQuotedLines(start) : first;
        try {
            String[] cells = text.isBlank() ? null : parser.parseLine(text);
            return new CsvRow(start.line(), text, cells == null ? NO_CELLS : cells);
        } catch (TextParsingException malformed) {
            if (text.indexOf('"') < 0) {
                throw new InvalidInputException(
                        file + ", " + start.place() + ": more than " + MAX_COLUMNS + " columns.", malformed);
            }
            throw new QuoteException(
                    file + ", " + start.place() + ": a quote inside a quoted value must be doubled (\"\").");
        }
    }

    private String joinQuotedLines(CsvRow start) {
        StringBuilder text = new StringBuilder(start.text());
        String line;
        do {
            line = lines.next();
            if (line == null || text.length() > MAX_ROW_CHARS) {
                throw new QuoteException(file + ", " + start.place() + ": a quote is opened and never closed.");
            }
            linesRead++;
            text.append('\n').append(line);
        } while (endsInQuotes(line, true));
        return text.toString();
    }

    /** A quote opens a value only at its start, so 5" pipe is ordinary text. A doubled one closes and reopens. */
    private boolean endsInQuotes(String line, boolean startsInQuotes) {
        if (line.indexOf('"') < 0) {
            return startsInQuotes;
        }
        boolean inQuotes = startsInQuotes;
        boolean mayOpen = true;
        for (int i = 0; i < line.length(); i++) {
            char next = line.charAt(i);
            if (next == '"' && (inQuotes || mayOpen)) {
                inQuotes = !inQuotes;
                mayOpen = true;
            } else if (!inQuotes) {
                mayOpen = next == delimiter || (mayOpen && next <= ' ');
            }
        }
        return inQuotes;
    }
}
