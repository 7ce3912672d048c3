package io.copse.cli.input.csv;

import java.util.List;

/** Finds the dialect that shows the expected names and cuts the most rows into the same number of cells. */
record DialectSniffer(FirstLines sample, CsvOptions options) {
    /** The first wins a tie. A comma is last, as it is the one that also occurs within numbers. */
    private static final char[] DELIMITERS = {'\t', ';', '|', ','};

    Dialect dialect() {
        if (options.sheet() != null) {
            return Dialect.of(',');
        }
        Character stated = options.delimiter() != null
                ? options.delimiter()
                : sample.hint().orElse(null);
        if (stated == null) {
            return detected();
        }
        Trial plain = trial(Dialect.of(stated));
        if (stated != ' ') {
            return plain.dialect;
        }
        // Between single spaces, a cell may be empty.
        Trial aligned = trial(Dialect.ALIGNED);
        boolean padded = aligned.agreeing > plain.agreeing
                || (aligned.agreeing == plain.agreeing && aligned.width != plain.width);
        return padded ? aligned.dialect : plain.dialect;
    }

    private Dialect detected() {
        Trial best = LayoutReading.dialect(options)
                .map(this::trial)
                .filter(trial -> trial.width > 1 || trial.names > 0)
                .orElse(null);
        for (char delimiter : DELIMITERS) {
            Trial trial = trial(Dialect.of(delimiter));
            if (trial.width > 1 && (best == null || trial.beats(best))) {
                best = trial;
            }
        }
        if (best != null && best.names > 0 && best.dialect.delimiter() != ' ') {
            return best.dialect;
        }
        // Blanks also occur within values, so they need more evidence.
        Trial aligned = trial(Dialect.ALIGNED);
        if (best != null) {
            return aligned.width > 1 && aligned.names > 0 && aligned.beats(best) ? aligned.dialect : best.dialect;
        }
        Trial oneColumn = trial(Dialect.of(','));
        boolean wholeValues = oneColumn.rows.stream().allMatch(row -> FirstLines.isValue(row.text()));
        boolean regular = aligned.agreeing == aligned.rows.size() && !wholeValues;
        return aligned.width > 1 && oneColumn.names == 0 && (aligned.names > 0 || regular)
                ? aligned.dialect
                : oneColumn.dialect;
    }

    /** With the better way of escaping quotes. */
    private Trial trial(Dialect dialect) {
        boolean backslashes = LayoutReading.prefersBackslashes(options);
        Trial preferred = measure(dialect.withBackslashes(backslashes));
        if (!sample.contain("\\\"") && !(backslashes && sample.contain("\"\""))) {
            return preferred;
        }
        Trial other = measure(dialect.withBackslashes(!backslashes));
        return other.beats(preferred) ? other : preferred;
    }

    private Trial measure(Dialect dialect) {
        List<CsvRow> rows = sample.filledRows(dialect, true);
        int width = FirstLines.usualWidth(rows);
        long names = FirstLines.top(rows).stream()
                .filter(row -> (row.cells().length > 1) == (width > 1))
                .mapToLong(sample::expectedNamesIn)
                .max()
                .orElse(0);
        return new Trial(
                dialect,
                rows,
                width,
                rows.stream().filter(row -> row.cells().length == width).count(),
                names);
    }

    private record Trial(Dialect dialect, List<CsvRow> rows, int width, long agreeing, long names) {
        boolean beats(Trial other) {
            return names != other.names ? names > other.names : agreeing > other.agreeing;
        }
    }
}
