package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Feature;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The columns of an input; {@code toString} names it in messages. */
public interface Table {
    /** Distinct, and in the input's order. */
    List<String> names();

    /** What a column's values look like. */
    Feature.Type infer(int column);

    /** As {@link #infer}, for a column that is known to be a time. */
    default Feature.Type inferTime(int column) {
        return infer(column);
    }

    /** Whether a column is words, and not numbers, truth values or times with a few stray words among them. */
    default boolean holdsText(int column) {
        return false;
    }

    /** For each of the columns, how varied its values are. */
    List<Variety> varieties(List<Integer> columns);

    /** How many rows lack a number in the column, with an example; empty if none does or it is not known. */
    Optional<String> describeMissing(int column);

    /** What was given or learned about reading these fields, for {@link CsvOptions#learned}. */
    default Map<String, String> reading(List<Field> fields) {
        return Map.of();
    }

    /** How to write these rows as CSV. */
    CsvFormat csvFormat();

    /** The column of exactly this name, or else the only one that differs from it in letter case alone. */
    default OptionalInt find(String name) {
        List<String> names = names();
        if (names.contains(name)) {
            return OptionalInt.of(names.indexOf(name));
        }
        int[] alike = IntStream.range(0, names.size())
                .filter(column -> folded(names.get(column)).equals(folded(name)))
                .toArray();
        if (alike.length > 1) {
            throw new InvalidInputException(this + " has both '" + names.get(alike[0]) + "' and '" + names.get(alike[1])
                    + "', so '" + name + "' could mean either. Write the name exactly, or rename one.");
        }
        return alike.length == 1 ? OptionalInt.of(alike[0]) : OptionalInt.empty();
    }

    /** Like {@link #find}; {@code asker} says who wants the column, as in "--label names". */
    default int require(String name, String asker) {
        return find(name)
                .orElseThrow(() -> new InvalidInputException(this + " has no column '" + name + "', which " + asker
                        + ". " + Suggestions.hint(name, names())));
    }

    /** Like {@link #require}, but the name of a vector stands for all its elements. */
    default List<Integer> requireAll(String name, String asker) {
        return List.of(require(name, asker));
    }

    private static String folded(String name) {
        return Normalizer.normalize(name.strip(), Normalizer.Form.NFC).toLowerCase(Locale.ROOT);
    }

    /**
     * How varied a column is.
     *
     * @param filled the values that are not missing
     * @param distinct how many of them differ, within a few percent
     */
    record Variety(long filled, long distinct, boolean wholeNumbers) {}
}
