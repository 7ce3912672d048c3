package io.copse.cli.input.csv;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds rows that look like sums of others, such as "north Total". They could as well be data, so they are only named. */
final class Subtotals implements Serializable {
    private static final long serialVersionUID = 1L;
    private static final Pattern NAME = Pattern.compile("(?i)(.*[ :-])?(sub)?totals?:?|(sub-?)?totals?[ :].*");

    /** A subtotal is named in one of the first columns. */
    private static final int COLUMNS = 3;

    private static final int MOST_NAMED = 8;

    private final List<String> examples = new ArrayList<>();
    private long count;

    void add(CsvRow row) {
        for (int column = 0; column < Math.min(COLUMNS, row.cells().length); column++) {
            String cell = row.cells()[column];
            if ((cell.contains("otal") || cell.contains("OTAL"))
                    && NAME.matcher(cell).matches()) {
                if (count++ < MOST_NAMED) {
                    examples.add(row.example(cell));
                }
                return;
            }
        }
    }

    void merge(Subtotals later) {
        count += later.count;
        later.examples.stream().limit(MOST_NAMED - examples.size()).forEach(examples::add);
    }

    /** Empty if there are none, or too many to be the sums of the rest. */
    Optional<String> describe(long rows) {
        return count == 0 || 2 * count > rows
                ? Optional.empty()
                : Optional.of(TableProfile.counted(count, "row") + " named like totals: " + String.join(", ", examples)
                        + (count > MOST_NAMED ? " and more" : ""));
    }
}
