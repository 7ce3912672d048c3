package io.copse.cli.input.csv;

import java.io.Serializable;

/** How many cells of one kind a column has, and the first of them to show in a message. */
final class Tally implements Serializable {
    private static final long serialVersionUID = 1L;

    private long count;
    private String example = "";
    private String first = "";

    void add(String cell, CsvRow row) {
        if (count++ == 0) {
            example = row.example(cell);
            first = CsvRow.excerpt(cell);
        }
    }

    void merge(Tally later) {
        example = count > 0 ? example : later.example;
        first = count > 0 ? first : later.first;
        count += later.count;
    }

    String first() {
        return first;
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
