package io.copse.cli.input.csv;

import java.io.Serializable;

/**
 * How a file separates and quotes its cells.
 *
 * @param aligned whether any run of spaces and tabs separates two cells; {@code delimiter} then takes its place
 * @param backslashes whether a quote within quotes has a backslash before it, as Spark writes it, and is not doubled
 */
public record Dialect(char delimiter, boolean aligned, boolean backslashes) implements Serializable {
    static final Dialect ALIGNED = new Dialect(',', true, false);

    static Dialect of(char delimiter) {
        return new Dialect(delimiter, false, false);
    }

    Dialect withBackslashes(boolean escaped) {
        return new Dialect(delimiter, aligned, escaped);
    }
}
