package io.copse.cli.input.csv;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Where the table stands in a file.
 *
 * @param file the file's name in messages
 * @param headerLine the line of the column names, counted from 1; 0 if there is none
 * @param linesBeforeData all lines above the first row, the header included
 * @param headings the column names as written, which may be blank or repeated
 * @param percentColumns of a workbook, those whose first rows are shown as percentages
 * @param folderValues the cells of the last columns, which stand in the names of folders and not in the file
 */
public record Layout(
        String file,
        CsvOptions options,
        Dialect dialect,
        int headerLine,
        int linesBeforeData,
        List<String> headings,
        Set<Integer> percentColumns,
        List<String> folderValues)
        implements Serializable {

    /** Of the rows' text. */
    public char delimiter() {
        return dialect.delimiter();
    }

    /** With a column for each key of the folders above the file, unless the file has that column itself. */
    public Layout below(Map<String, String> folderKeys) {
        List<String> all = new ArrayList<>(headings);
        List<String> values = new ArrayList<>();
        folderKeys.forEach((key, value) -> {
            if (!headings.contains(key)) {
                all.add(key);
                values.add(value);
            }
        });
        return new Layout(file, options, dialect, headerLine, linesBeforeData, all, percentColumns, values);
    }

    /** A distinct name for each column: a blank third heading gives column_3, and a second x gives x_2. */
    public List<String> names() {
        Set<String> written = new HashSet<>(headings);
        Set<String> used = new HashSet<>();
        List<String> names = new ArrayList<>();
        for (String heading : headings) {
            String stem = heading.isEmpty() ? "column_" + (names.size() + 1) : heading;
            String name = stem;
            for (int copy = 2; used.contains(name) || (!name.equals(heading) && written.contains(name)); copy++) {
                name = stem + "_" + copy;
            }
            used.add(name);
            names.add(name);
        }
        return names;
    }
}
