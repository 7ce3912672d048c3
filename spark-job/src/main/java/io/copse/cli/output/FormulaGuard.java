package io.copse.cli.output;

import java.io.IOException;
import java.io.Writer;
import java.util.SortedSet;
import java.util.TreeSet;

/**
 * Passes CSV text on, a row at a time, with an apostrophe before each cell that a spreadsheet would run. Nothing else
 * changes. Rows repeat the input's text, so a quote in one may be doubled or stand behind a backslash.
 */
public final class FormulaGuard extends Writer {
    private final Writer out;
    private final char delimiter;
    private final int leastCells;
    private final StringBuilder row = new StringBuilder();
    private CellFinder doubling;
    private CellFinder escaping;
    private long guarded;

    /** Every row has at least {@code leastCells}, which tells a line break in a cell from the end of a row. */
    public FormulaGuard(Writer out, char delimiter, int leastCells) {
        this.out = out;
        this.delimiter = delimiter;
        this.leastCells = leastCells;
        doubling = new CellFinder(delimiter, false);
        escaping = new CellFinder(delimiter, true);
    }

    /** How many cells were changed. */
    public long guarded() {
        return guarded;
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        for (int at = offset; at < offset + length; at++) {
            int end = row.isEmpty() ? endOfPlainRow(text, at, offset + length) : -1;
            if (end >= 0) {
                out.write(text, at, end + 1 - at);
                at = end;
                continue;
            }
            char next = text[at];
            doubling.accept(next, row.length());
            escaping.accept(next, row.length());
            row.append(next);
            if (next == '\n') {
                endLine();
            }
        }
    }

    @Override
    public void flush() throws IOException {
        out.flush();
    }

    /** Writes what is left, and leaves the underlying writer open. */
    @Override
    public void close() throws IOException {
        doubling.endCell();
        writeRow(false);
        flush();
    }

    /** The line end of a row that has no quote and no suspect cell but negative numbers, as most do; else negative. */
    private int endOfPlainRow(char[] text, int from, int to) {
        boolean signed = false;
        for (int at = from, cell = from; at < to; at++) {
            char next = text[at];
            if (next == '\n') {
                return at;
            } else if (next == '"' || next == '\r') {
                return -1;
            } else if (next == delimiter) {
                cell = at + 1;
            } else if (at == cell) {
                signed = next == '-';
                if (!signed && Formulas.mayStartWith(next)) {
                    return -1;
                }
            } else if (signed && next != '.' && (next < '0' || next > '9')) {
                return -1;
            }
        }
        return -1;
    }

    private void endLine() throws IOException {
        if (doubling.isBetweenCells() && (doubling.isWellFormed() || !escaping.isWellFormed())) {
            writeRow(false);
        } else if (escaping.isBetweenCells() && escaping.isWellFormed() && escaping.cells() >= leastCells) {
            writeRow(true);
        }
    }

    private void writeRow(boolean escaped) throws IOException {
        // A spreadsheet knows only doubled quotes, so what it would see as a formula always counts.
        SortedSet<Integer> formulas = new TreeSet<>(doubling.formulas());
        if (escaped) {
            formulas.addAll(escaping.formulas());
        }
        int written = 0;
        for (int start : formulas) {
            out.append(row, written, start).append('\'');
            written = start;
        }
        out.append(row, written, row.length());
        guarded += formulas.size();
        row.setLength(0);
        doubling = new CellFinder(delimiter, false);
        escaping = new CellFinder(delimiter, true);
    }
}
