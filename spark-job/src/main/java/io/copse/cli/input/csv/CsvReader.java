package io.copse.cli.input.csv;

import io.copse.InvalidInputException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The data rows among some lines, each with a cell for every column. It reports every row that it leaves out. */
public final class CsvReader {
    static final char UNDECODABLE = '\ufffd';
    private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");

    /** More lines below a table would be a table of their own. */
    private static final int MOST_NOTES = 50;

    private final Layout layout;
    private final RowSplitter splitter;
    private final boolean endsFile;
    private final Consumer<Skipped> onSkip;
    private boolean totalIsCategory;
    private boolean afterBlank;
    private final Deque<CsvRow> ahead = new ArrayDeque<>();

    /** Why a row is not data. */
    public enum Skipped {
        BLANK,
        COMMENT,
        TOTALS,
        NOTE
    }

    /** The two flags say whether the lines include the top and the bottom of the file. */
    public CsvReader(Layout layout, Lines lines, boolean startsFile, boolean endsFile, Consumer<Skipped> onSkip) {
        this.layout = layout;
        this.endsFile = endsFile;
        this.onSkip = onSkip;
        splitter = new RowSplitter(layout.file(), layout.dialect(), lines, startsFile);
        splitter.skipLines(startsFile ? layout.linesBeforeData() : 0);
    }

    /** The next row, or null after the last. */
    public @Nullable CsvRow next() {
        if (ahead.isEmpty()) {
            readAhead();
        }
        CsvRow row = ahead.poll();
        if (row == null) {
            return null;
        }
        return fitted(layout.options().sheet() == null ? row : row.padded(width(), layout.delimiter()))
                .extended(layout.folderValues(), layout.delimiter());
    }

    /** A row of totals, and notes below a blank row, are left out only if no row of data follows them. */
    private void readAhead() {
        for (CsvRow row = nextFilled(); row != null; row = nextFilled()) {
            boolean mayEnd = endsFile
                    && ahead.size() < MOST_NOTES
                    && ((ahead.isEmpty() && !totalIsCategory && isTotal(row.cells()[0]))
                            || ((afterBlank || !ahead.isEmpty()) && isNote(row)));
            ahead.add(row);
            if (!mayEnd) {
                totalIsCategory |= isTotal(ahead.getFirst().cells()[0]);
                return;
            }
        }
        ahead.forEach(row -> onSkip.accept(isTotal(row.cells()[0]) ? Skipped.TOTALS : Skipped.NOTE));
        ahead.clear();
    }

    private boolean isNote(CsvRow row) {
        return width() > 1 && row.filledWidth() == 1 && !FirstLines.isValue(row.cells()[0]);
    }

    private @Nullable CsvRow nextFilled() {
        afterBlank = false;
        for (CsvRow row = splitter.next(); row != null; row = splitter.next()) {
            requireDecoded(layout.file(), layout.options(), row);
            if (row.filledWidth() == 0) {
                afterBlank = true;
                onSkip.accept(Skipped.BLANK);
            } else if (row.text().startsWith("#")
                    && row.cells().length == 1
                    && width() > 1
                    && layout.options().sheet() == null) {
                onSkip.accept(Skipped.COMMENT);
            } else {
                return row;
            }
        }
        return null;
    }

    private CsvRow fitted(CsvRow row) {
        int cells = row.cells().length;
        if (cells == width()) {
            return row;
        }
        if (cells > width() && row.filledWidth() <= width()) {
            int end = row.text().length();
            for (int surplus = cells - width(); surplus > 0; surplus--) {
                end = row.text().lastIndexOf(layout.delimiter(), end - 1);
            }
            return new CsvRow(row.line(), row.text().substring(0, end), Arrays.copyOf(row.cells(), width()));
        }
        String message = layout.file() + ", " + row.place() + ": " + cells
                + (cells == 1 ? " value" : " values") + " where the table has " + width() + " columns ('"
                + CsvRow.excerpt(row.text()) + "'). Mend or delete the row, quote values that contain the delimiter,"
                + " or pass --delimiter or --header-line.";
        // A quote that is escaped the other way ends its value too early or too late.
        boolean dependsOnEscape = row.text().contains(layout.dialect().backslashes() ? "\"\"" : "\\\"");
        throw dependsOnEscape ? new RowSplitter.QuoteException(message, true) : new InvalidInputException(message);
    }

    private static boolean isTotal(String cell) {
        return !cell.isEmpty()
                && Character.isLetter(cell.charAt(0))
                && TOTAL.matcher(cell).matches();
    }

    private int width() {
        return layout.headings().size() - layout.folderValues().size();
    }

    /** Code pages cannot be told apart reliably, and a wrong guess would silently change categories. */
    static void requireDecoded(String file, CsvOptions options, CsvRow row) {
        String encoding = options.encoding();
        if (encoding == null && row.text().indexOf(UNDECODABLE) >= 0) {
            throw new InvalidInputException(file + ", " + row.place() + ": the text is not valid UTF-8. Name its"
                    + " encoding, such as --encoding windows-1252 (Excel in Western Europe and the Americas).");
        }
    }
}
