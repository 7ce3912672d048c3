package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;

/** The top of a file, from which its layout is found. */
final class FirstLines {
    static final int MOST_LINES = 200;
    private static final int MOST_TITLE_ROWS = 50;

    private final String file;
    private final CsvOptions options;
    private final List<String> lines = new ArrayList<>();
    private final Set<String> expectedNames;

    FirstLines(String file, Lines source, CsvOptions options) {
        this.file = file;
        this.options = options;
        expectedNames = options.expectedNames().stream()
                .map(Headings::folded)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toSet());
        long chars = 0;
        while (lines.size() - linesToIgnore() < MOST_LINES && chars <= Lines.MAX_CHARS) {
            String line = source.next();
            if (line == null) {
                break;
            }
            CsvReader.requireDecoded(file, options, new CsvRow(lines.size() + 1, line, new String[0]));
            String kept = lines.isEmpty() || lines.size() >= linesToIgnore() ? line : "";
            lines.add(kept);
            chars += kept.length();
        }
    }

    int linesToIgnore() {
        Integer stated = options.headerLine();
        return stated == null ? 0 : Math.max(stated - 1, 0);
    }

    /** The delimiter that Excel's sep= line states. */
    Optional<Character> hint() {
        boolean hinted = !lines.isEmpty() && lines.get(0).matches("(?i)sep=[^\"]");
        return hinted ? Optional.of(lines.get(0).charAt("sep=".length())) : Optional.empty();
    }

    boolean contain(String text) {
        return lines.stream().anyMatch(line -> line.contains(text));
    }

    /** The rows above the first fault, which a wrong dialect or the end of these lines may have caused. */
    List<CsvRow> filledRows(Dialect dialect, boolean onTrial) {
        RowSplitter splitter = splitter(dialect);
        List<CsvRow> rows = new ArrayList<>();
        try {
            for (CsvRow row = splitter.next(); row != null; row = splitter.next()) {
                if (row.filledCells() > 0) {
                    rows.add(row);
                }
            }
        } catch (InvalidInputException fault) {
            if (rows.isEmpty() && !onTrial) {
                throw fault;
            }
        }
        if (options.sheet() != null) {
            int width = rows.stream().mapToInt(CsvRow::filledWidth).max().orElse(0);
            rows.replaceAll(row -> row.padded(width, dialect.delimiter()));
        }
        return rows;
    }

    int lastLineOf(CsvRow row, Dialect dialect) {
        RowSplitter splitter = splitter(dialect);
        splitter.skipLines((int) row.line() - 1);
        splitter.next();
        return (int) splitter.linesRead();
    }

    /** How many of the names that the command will ask for stand in the row. */
    long expectedNamesIn(CsvRow row) {
        return Arrays.stream(row.cells())
                .map(Headings::folded)
                .filter(expectedNames::contains)
                .distinct()
                .count();
    }

    /** The rows among which the header is sought. */
    static List<CsvRow> top(List<CsvRow> rows) {
        return rows.subList(0, Math.min(rows.size(), MOST_TITLE_ROWS));
    }

    /** The commonest width; the larger wins a tie. */
    static int usual(List<CsvRow> rows, ToIntFunction<CsvRow> width) {
        Map<Integer, Integer> rowsOfWidth = new TreeMap<>(Comparator.reverseOrder());
        rows.forEach(row -> rowsOfWidth.merge(width.applyAsInt(row), 1, Integer::sum));
        return rowsOfWidth.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(0);
    }

    static int usualWidth(List<CsvRow> rows) {
        return usual(rows, row -> row.cells().length);
    }

    static boolean isValue(String cell) {
        return Numbers.reading(cell) != Reading.NEITHER || Times.reading(cell) != Reading.NEITHER;
    }

    private RowSplitter splitter(Dialect dialect) {
        RowSplitter splitter = new RowSplitter(file, dialect, Lines.of(lines), true);
        splitter.skipLines(Math.max(linesToIgnore(), hint().isPresent() ? 1 : 0));
        return splitter;
    }
}
