package io.copse.cli.input.csv;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * One record of a file.
 *
 * @param line where it starts, counted from 1; 0 in a range of a large file, whose reader cannot know
 * @param text as it stands in the file if that is ordinary CSV, less any delimiters after the last column
 */
public record CsvRow(long line, String text, String[] cells) {
    private static final int EXCERPT_LENGTH = 40;

    /** Where the user finds the row, as in "line 7". */
    String place() {
        return line > 0 ? "line " + line : "the row '" + excerpt(text) + "'";
    }

    /** One of its cells, as in "'n.d.' (line 7)". */
    public String example(String cell) {
        return "'" + excerpt(cell) + "' (" + place() + ")";
    }

    /** With further cells at its end. */
    CsvRow extended(List<String> added, char delimiter) {
        if (added.isEmpty()) {
            return this;
        }
        StringBuilder longer = new StringBuilder(text);
        String[] all = Arrays.copyOf(cells, cells.length + added.size());
        for (int i = 0; i < added.size(); i++) {
            all[cells.length + i] = added.get(i);
            longer.append(delimiter).append(CsvFormat.quoted(added.get(i), delimiter));
        }
        return new CsvRow(line, longer.toString(), all);
    }

    /** A sheet does not store the empty cells at the end of a row. */
    CsvRow padded(int width, char delimiter) {
        return extended(Collections.nCopies(Math.max(0, width - cells.length), ""), delimiter);
    }

    int filledCells() {
        int filled = 0;
        for (String cell : cells) {
            filled += cell.isEmpty() ? 0 : 1;
        }
        return filled;
    }

    /** The number of cells up to the last that holds something. */
    int filledWidth() {
        int width = cells.length;
        while (width > 0 && cells[width - 1].isEmpty()) {
            width--;
        }
        return width;
    }

    /** The start of a text, safe to print on a terminal. */
    public static String excerpt(String text) {
        String start = text.length() > EXCERPT_LENGTH ? text.substring(0, EXCERPT_LENGTH) + "..." : text;
        return start.replaceAll("\\p{Cc}", " ");
    }
}
