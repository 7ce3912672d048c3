package io.copse.cli.input.csv;

import io.copse.cli.input.csv.CsvReader.Skipped;
import io.copse.partitioning.table.SeenOffsets;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What one pass over every row saw. Its size does not grow with the file, and the profiles of ranges add up. */
public final class TableProfile implements Serializable {
    private static final long serialVersionUID = 1L;

    /** So many columns at each end, where a table keeps its identifiers, have their distinct numbers counted. */
    private static final int FULL_COLUMNS = 250;

    private final Layout layout;
    private final List<ColumnProfile> columns;
    private final Map<Skipped, Long> skipped = new EnumMap<>(Skipped.class);
    private final MissingWords missingWords;
    private final Subtotals subtotals = new Subtotals();
    private long rows;

    public TableProfile(Layout layout) {
        this.layout = layout;
        missingWords = MissingWords.of(layout.options());
        columns = IntStream.range(0, layout.headings().size())
                .mapToObj(at -> new ColumnProfile(Math.min(at, layout.headings().size() - 1 - at) >= FULL_COLUMNS))
                .toList();
    }

    public void add(CsvRow row) {
        rows++;
        subtotals.add(row);
        for (int column = 0; column < columns.size(); column++) {
            columns.get(column).add(row.cells()[column], row, missingWords);
        }
    }

    public void skip(Skipped reason) {
        skipped.merge(reason, 1L, Long::sum);
    }

    /** Adds the profile of rows further down. */
    public void merge(TableProfile later) {
        rows += later.rows;
        subtotals.merge(later.subtotals);
        later.skipped.forEach((reason, count) -> skipped.merge(reason, count, Long::sum));
        for (int column = 0; column < columns.size(); column++) {
            columns.get(column).merge(later.columns.get(column));
        }
    }

    public Layout layout() {
        return layout;
    }

    public long rows() {
        return rows;
    }

    /** The cells of a column that are not missing. */
    public long filled(int column) {
        return rows - columns.get(column).missing.count();
    }

    /** Approximate above a few thousand. */
    public long distinct(int column) {
        return columns.get(column).distinct.count();
    }

    public boolean holdsOnlyWholeNumbers(int column) {
        long whole = columns.get(column).numbers.of(Reading.BOTH_AGREE).count();
        return whole == filled(column);
    }

    /** Everything in the file that is neither the header nor a row, as in "2 blank rows". */
    public List<String> leftOut() {
        List<String> parts = new ArrayList<>();
        if (layout.headerLine() > 1) {
            parts.add(counted(layout.headerLine() - 1, "line") + " above the header");
        }
        skipped.forEach((reason, count) ->
                parts.add(counted(count, reason.name().toLowerCase(Locale.ROOT) + " row")));
        return parts;
    }

    public Optional<String> describeSubtotals() {
        return subtotals.describe(rows);
    }

    /** The column's distinct values, unless they are very many. */
    public Set<String> someValues(int column) {
        return columns.get(column).knownValues;
    }

    /** Times in UTC are the same numbers as those without an offset, so they count as neither. */
    public Optional<Boolean> isZoned(int column) {
        ColumnProfile profile = columns.get(column);
        return profile.hasOffset
                ? Optional.of(true)
                : profile.hasClock && !profile.namesZone ? Optional.of(false) : Optional.empty();
    }

    public SeenOffsets offsets(int column) {
        return columns.get(column).offsets;
    }

    MissingWords missingWords() {
        return missingWords;
    }

    /** Those of the user's words for a missing value that no cell spells. */
    List<String> unmatchedWords() {
        Set<String> matched =
                columns.stream().flatMap(column -> column.matchedWords.stream()).collect(Collectors.toSet());
        return layout.options().missingWords().stream()
                .filter(word -> !matched.contains(missingWords.match(Words.tidy(word))))
                .sorted()
                .toList();
    }

    List<ColumnProfile> columns() {
        return columns;
    }

    public static String counted(long count, String noun) {
        return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
    }
}
