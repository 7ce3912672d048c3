package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Finds the delimiter and the header from the first lines of a file. */
public final class LayoutSniffer {
    private static final int SAMPLE_LINES = 200;
    private static final int MAX_TITLE_ROWS = 50;

    /** The first wins a tie. A comma is last, as it is the one that also occurs within numbers. */
    private static final char[] DELIMITERS = {'\t', ';', '|', ','};

    private final String file;
    private final CsvOptions options;
    private final List<String> sample = new ArrayList<>();

    /** Reads a sample of the lines. */
    public LayoutSniffer(String file, Lines lines, CsvOptions options) {
        this.file = file;
        this.options = options;
        int wanted = SAMPLE_LINES + linesToIgnore();
        for (String line = lines.next(); line != null; line = sample.size() < wanted ? lines.next() : null) {
            sample.add(line);
        }
    }

    public Layout layout() {
        for (int i = 0; i < sample.size(); i++) {
            CsvReader.requireDecoded(file, options, new CsvRow(i + 1, sample.get(i), new String[0]));
        }
        char delimiter = delimiter();
        List<CsvRow> rows = filledRows(delimiter, false);
        if (rows.isEmpty()) {
            throw new InvalidInputException(file + (linesToIgnore() > 0 ? " ends above --header-line." : " is empty."));
        }
        Integer stated = options.headerLine();
        if (stated != null && stated == 0) {
            return new Layout(file, options, delimiter, 0, 0, Collections.nCopies(usualWidth(rows), ""));
        }
        CsvRow header = stated != null ? rows.get(0) : likeliestHeader(rows);
        List<CsvRow> data = rows.subList(rows.indexOf(header) + 1, rows.size());
        if (stated == null) {
            requireNames(header, data);
        }
        int headerLine = (int) header.line();
        int lastHeaderLine = headerLine + (int) header.text().lines().count() - 1;
        return new Layout(file, options, delimiter, headerLine, lastHeaderLine, headings(header, data));
    }

    private int linesToIgnore() {
        Integer stated = options.headerLine();
        return stated == null ? 0 : Math.max(stated - 1, 0);
    }

    /** The delimiter that cuts the most rows into the same number of cells. */
    private char delimiter() {
        Character stated = options.delimiter();
        if (stated != null) {
            return stated;
        }
        if (startsWithExcelHint()) {
            return sample.get(0).charAt("sep=".length());
        }
        char best = ',';
        long mostAgreeing = 0;
        for (char candidate : DELIMITERS) {
            List<CsvRow> rows = filledRows(candidate, true);
            int width = usualWidth(rows);
            long agreeing =
                    rows.stream().filter(row -> row.cells().length == width).count();
            if (width > 1 && agreeing > mostAgreeing) {
                best = candidate;
                mostAgreeing = agreeing;
            }
        }
        return best;
    }

    private boolean startsWithExcelHint() {
        return !sample.isEmpty() && sample.get(0).matches("(?i)sep=.");
    }

    /** The rows above the first bad quote, which a wrong delimiter or the sample's end may have caused. */
    private List<CsvRow> filledRows(char delimiter, boolean onTrial) {
        RowSplitter splitter = new RowSplitter(file, delimiter, Lines.of(sample), true);
        splitter.skipLines(Math.max(linesToIgnore(), startsWithExcelHint() ? 1 : 0));
        List<CsvRow> rows = new ArrayList<>();
        try {
            for (CsvRow row = splitter.next(); row != null; row = splitter.next()) {
                if (row.filledCells() > 0) {
                    rows.add(row);
                }
            }
        } catch (RowSplitter.QuoteException badQuote) {
            if (rows.isEmpty() && !onTrial) {
                throw badQuote;
            }
        }
        return rows;
    }

    private static int usualWidth(List<CsvRow> rows) {
        Map<Integer, Integer> rowsOfWidth = new TreeMap<>(Comparator.reverseOrder());
        rows.forEach(row -> rowsOfWidth.merge(row.cells().length, 1, Integer::sum));
        return rowsOfWidth.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    /** The first row with the most words: a title has fewer cells, and data has numbers among them. */
    private static CsvRow likeliestHeader(List<CsvRow> rows) {
        int width = usualWidth(rows);
        CsvRow best = rows.get(0);
        long mostWords = -1;
        for (CsvRow row : rows.subList(0, Math.min(rows.size(), MAX_TITLE_ROWS))) {
            long words = Arrays.stream(row.cells())
                    .filter(cell -> !Words.isMissing(cell) && !isValue(cell))
                    .count();
            boolean couldBeHeader =
                    row.filledWidth() <= width && !(row.text().startsWith("# ") && row.cells().length < width);
            if (couldBeHeader && words > mostWords) {
                best = row;
                mostWords = words;
            }
        }
        return best;
    }

    /** Refuses a header that has a number or a date wherever the row below has one. */
    private void requireNames(CsvRow header, List<CsvRow> data) {
        String[] names = header.cells();
        String[] below = data.isEmpty() ? names : data.get(0).cells();
        int[] valueColumns = IntStream.range(0, Math.min(names.length, below.length))
                .filter(column -> isValue(below[column]) && !names[column].isEmpty())
                .toArray();
        if (valueColumns.length > 0 && Arrays.stream(valueColumns).allMatch(column -> isValue(names[column]))) {
            throw new InvalidInputException(file + ", " + header.place() + ": '" + CsvRow.excerpt(header.text())
                    + "' looks like data, not column names. Pass --header-line " + header.line()
                    + " if these are the names, or --header-line 0 to call the columns column_1, column_2 and so on.");
        }
    }

    /** Leaves out the nameless, empty columns that a delimiter at the end of each line makes. */
    private static List<String> headings(CsvRow header, List<CsvRow> data) {
        int filled = data.stream().mapToInt(CsvRow::filledWidth).max().orElse(0);
        int width = Math.min(header.cells().length, Math.max(header.filledWidth(), filled));
        return Arrays.stream(header.cells(), 0, width).map(Words::tidy).toList();
    }

    private static boolean isValue(String cell) {
        return Numbers.reading(cell) != Reading.NEITHER || Times.reading(cell) != Reading.NEITHER;
    }
}
