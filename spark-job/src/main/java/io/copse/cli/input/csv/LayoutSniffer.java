package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the header among the first lines of a file. */
public final class LayoutSniffer {
    private final String file;
    private final CsvOptions options;
    private final FirstLines sample;
    private final Set<Integer> percentColumns;

    /** Reads a sample of the lines. */
    public LayoutSniffer(String file, Lines lines, CsvOptions options) {
        this.file = file;
        this.options = options;
        sample = new FirstLines(file, lines, options);
        percentColumns = Set.copyOf(lines.percentColumns());
    }

    public Layout layout() {
        Dialect dialect = new DialectSniffer(sample, options).dialect();
        List<CsvRow> rows = sample.filledRows(dialect, false);
        if (rows.isEmpty()) {
            throw new InvalidInputException(
                    file + (sample.linesToIgnore() > 0 ? " ends above --header-line." : " is empty."));
        }
        CsvRow header = header(rows);
        if (header == null) {
            List<String> blank = Collections.nCopies(FirstLines.usualWidth(rows), "");
            return new Layout(
                    file, options, dialect, 0, sample.hint().isPresent() ? 1 : 0, blank, percentColumns, List.of());
        }
        return new Layout(
                file,
                options,
                dialect,
                (int) header.line(),
                sample.lastLineOf(header, dialect),
                headings(header, below(header, rows)),
                percentColumns,
                List.of());
    }

    /** Null if there is none. */
    private @Nullable CsvRow header(List<CsvRow> rows) {
        Integer stated = options.headerLine();
        if (stated != null) {
            return stated == 0 ? null : rows.get(0);
        }
        CsvRow likeliest = likeliestHeader(rows);
        CsvRow named = namedHeader(rows, likeliest);
        if (named != null) {
            return named;
        }
        if (LayoutReading.hadHeaderAt(0, options) && !isPlainlyHeader(likeliest, rows)) {
            return null;
        }
        requireNames(likeliest, below(likeliest, rows));
        return likeliest;
    }

    /** The first row with the most expected names, even if they are years, provided that only titles stand above it. */
    private @Nullable CsvRow namedHeader(List<CsvRow> rows, CsvRow likeliest) {
        int width = FirstLines.usual(rows, CsvRow::filledWidth);
        List<CsvRow> top = FirstLines.top(rows);
        CsvRow best = null;
        long mostNames = 0;
        for (int at = 0; at < top.size(); at++) {
            CsvRow row = top.get(at);
            long names = sample.expectedNamesIn(row);
            boolean spansTable = row.filledWidth() >= width;
            boolean plausible = LayoutReading.hadHeaderAt(row.line(), options)
                    || (spansTable
                            && (row.line() == likeliest.line()
                                    || top.subList(0, at).stream().allMatch(above -> isTitleOf(above, row))));
            // A title may mention a name, but it has fewer cells than the row with the most words.
            boolean outdone =
                    sample.expectedNamesIn(likeliest) >= names && likeliest.filledCells() > row.filledCells() + 1;
            if (names > mostNames && plausible && !outdone) {
                best = row;
                mostNames = names;
            }
        }
        return best;
    }

    private static boolean isTitleOf(CsvRow above, CsvRow row) {
        return above.filledWidth() < row.filledWidth() || above.filledCells() < row.filledCells() - 1;
    }

    /** Whether it has a word wherever the row below has a number or a date, and no row of data stands above it. */
    private boolean isPlainlyHeader(CsvRow header, List<CsvRow> rows) {
        List<CsvRow> data = below(header, rows);
        String[] names = header.cells();
        String[] next = data.isEmpty() ? new String[0] : data.get(0).cells();
        List<String> overValues = IntStream.range(0, Math.min(names.length, next.length))
                .filter(column -> FirstLines.isValue(next[column]) && !Words.isMissing(names[column]))
                .mapToObj(column -> names[column])
                .toList();
        return !overValues.isEmpty()
                && overValues.stream()
                        .noneMatch(name -> FirstLines.isValue(name)
                                || Words.isPlaceholder(name)
                                || options.missingWords().contains(name))
                && rows.subList(0, rows.indexOf(header)).stream().allMatch(above -> isTitleOf(above, header));
    }

    private static List<CsvRow> below(CsvRow header, List<CsvRow> rows) {
        return rows.subList(rows.indexOf(header) + 1, rows.size());
    }

    /** The first row with the most words: a title has fewer cells, and data has numbers among them. */
    private static CsvRow likeliestHeader(List<CsvRow> rows) {
        int width = FirstLines.usualWidth(rows);
        CsvRow best = rows.get(0);
        long mostWords = -1;
        for (CsvRow row : FirstLines.top(rows)) {
            long words = Arrays.stream(row.cells())
                    .filter(cell -> !Words.isMissing(cell) && !FirstLines.isValue(cell))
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
                .filter(column -> FirstLines.isValue(below[column]) && !names[column].isEmpty())
                .toArray();
        if (valueColumns.length > 0
                && Arrays.stream(valueColumns).allMatch(column -> FirstLines.isValue(names[column]))) {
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
}
