package io.copse.cli.input.csv;

import java.io.Serializable;

/** How many cells of one kind a column has, and the first of them to show in a message. */
final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;

    private long count;
    private String example = "";

    void add(String cell, CsvRow row) {
        if (count++ == 0) {
            example = "'" + CsvRow.excerpt(cell) + "' (" + row.place() + ")";
        }
    }

    void merge(Tally later) {
        example = count > 0 ? example : later.example;
        count += later.count;
    }

    long count() {
        return count;
    }

    boolean any() {
        return count > 0;
    }

    /** As in "'n.d.' (line 7)". */
    String example() {
        return example;
    }
}
