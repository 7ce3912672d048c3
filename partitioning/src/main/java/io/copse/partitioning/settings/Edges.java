package io.copse.partitioning.settings;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The undirected edges of a network.
 *
 * @param nodes ascending; {@code from} and {@code to} index them
 */
public record Edges(List<String> nodes, int[] from, int[] to, double[] lengths) implements Serializable {
    public static final Edges NONE = new Edges(List.of(), new int[0], new int[0], new double[0]);

    /** The positions of the two ends' columns, and of the lengths' if there is one: by these names, or else in this order. */
    public static int[] columnsAmong(List<String> names, String source) {
        if (names.size() < 2) {
            throw new InvalidInputException("The edges in " + source + " have only the columns " + names
                    + ". Give the columns from, to and, if you have it, length.");
        }
        List<String> folded = names.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .toList();
        List<String> ends = Stream.of(List.of("from", "to"), List.of("src", "dst"), List.of("source", "target"))
                .filter(folded::containsAll)
                .findFirst()
                .orElse(List.of());
        int length = folded.contains("length")
                ? folded.indexOf("length")
                : names.size() == 3 && (ends.isEmpty() || folded.subList(0, 2).containsAll(ends)) ? 2 : -1;
        int[] columns = IntStream.of(
                        ends.isEmpty() ? 0 : folded.indexOf(ends.get(0)),
                        ends.isEmpty() ? 1 : folded.indexOf(ends.get(1)),
                        length)
                .filter(column -> column >= 0)
                .toArray();
        if ((ends.isEmpty() && names.size() > 3)
                || Arrays.stream(columns).distinct().count() < columns.length) {
            throw new InvalidInputException("The edges in " + source + " have the columns " + names
                    + ". Name the two ends from and to, and any length length.");
        }
        return columns;
    }

    /** Each row holds the names of two nodes, and perhaps a length, which is otherwise 1. */
    public static Edges of(List<@Nullable Object[]> rows, String source) {
        if (rows.isEmpty()) {
            throw new InvalidInputException("There are no edges in " + source + ". Give a row for each.");
        }
        for (@Nullable Object[] row : rows) {
            if (row[0] == null || row[1] == null || !(length(row) >= 0 && length(row) <= Limits.MAGNITUDE)) {
                throw new InvalidInputException("The edge " + Arrays.toString(row) + " in " + source
                        + " is unusable. Give both its ends, and a length that is not negative.");
            }
        }
        List<String> nodes = rows.stream()
                .flatMap(row -> Stream.of(String.valueOf(row[0]), String.valueOf(row[1])))
                .distinct()
                .sorted()
                .toList();
        IntFunction<int[]> ends = end -> rows.stream()
                .mapToInt(row -> Collections.binarySearch(nodes, String.valueOf(row[end])))
                .toArray();
        return new Edges(
                nodes,
                ends.apply(0),
                ends.apply(1),
                rows.stream().mapToDouble(Edges::length).toArray());
    }

    public boolean isEmpty() {
        return nodes.isEmpty();
    }

    @Override
    public String toString() {
        return from.length + " edges";
    }

    private static double length(@Nullable Object[] row) {
        return row.length < 3 ? 1 : row[2] instanceof Number number ? number.doubleValue() : Double.NaN;
    }
}
