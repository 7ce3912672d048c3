package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.Headings;
import io.copse.partitioning.settings.Suggestions;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.SeenOffsets;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Predicate;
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

    /** Some of the distinct values of a column of categories. */
    Collection<String> someValues(int column);

    /** How many rows lack a number in the column, with an example; empty if none does or it is not known. */
    Optional<String> describeMissing(int column);

    /** Says that a word such as NA is read as missing, and how to keep it; empty if no cell of the column has one. */
    default Optional<String> describeMissingWord(int column) {
        return Optional.empty();
    }

    /** Whether a column of times has a zone or offsets; empty if it holds no times of day, or could pass for either. */
    default Optional<Boolean> isZoned(int column) {
        return Optional.empty();
    }

    /** Those that a column's times were written with. Only text has any. */
    default SeenOffsets offsets(int column) {
        return new SeenOffsets();
    }

    /** A value of a category that passes the test, in quotes and with its place if that is known. It is for messages, and may be slow. */
    default Optional<String> firstValue(Field field, Predicate<Object> wanted) {
        return Optional.empty();
    }

    /** What was given or learned about reading these fields, for {@link CsvOptions#learned}. */
    default Map<String, String> reading(List<Field> fields) {
        return Map.of();
    }

    /** How to write these rows as CSV. */
    CsvFormat csvFormat();

    /** The column of exactly this name, or else the only one that differs from it only as {@link Headings} allows. */
    default OptionalInt find(String name) {
        List<String> names = names();
        if (names.contains(name)) {
            return OptionalInt.of(names.indexOf(name));
        }
        int[] alike = IntStream.range(0, names.size())
                .filter(column -> Headings.folded(names.get(column)).equals(Headings.folded(name)))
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

    /**
     * How varied a column is.
     *
     * @param filled the values that are not missing
     * @param distinct how many of them differ, within a few percent
     */
    record Variety(long filled, long distinct, boolean wholeNumbers) {}
}
