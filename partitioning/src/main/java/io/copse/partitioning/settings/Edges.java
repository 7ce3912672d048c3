package io.copse.partitioning.settings;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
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

    /** What a third column may be called, to be taken for the length. */
    private static final Pattern LENGTH = Pattern.compile(
            "(.*[ _(])?(len|length|dist|distance|weight|cost|k?m|miles|(kilo)?met(er|re)s|minutes)([ _)].*)?");

    /**
     * The positions of the two ends' columns, and of the lengths' if there is one. They are found by name. Other names do for the ends
     * only if no other column could be one.
     */
    public static int[] columnsAmong(List<String> names, String source) {
        List<String> folded = names.stream()
                .map(name -> name.strip().toLowerCase(Locale.ROOT))
                .toList();

        int length = folded.contains("length")
                ? folded.indexOf("length")
                : names.size() == 3 && LENGTH.matcher(folded.get(2)).matches() ? 2 : -1;
        List<Integer> ends = Stream.of(List.of("from", "to"), List.of("src", "dst"), List.of("source", "target"))
                .filter(folded::containsAll)
                .findFirst()
                .map(pair -> pair.stream().map(folded::indexOf).toList())
                .orElseGet(() -> IntStream.range(0, names.size())
                        .filter(column -> column != length)
                        .boxed()
                        .toList());
        boolean unclearThird = names.size() == 3 && length < 0 && !ends.contains(2);
        if (ends.size() != 2 || unclearThird || folded.stream().allMatch(name -> name.matches("-?[\\d.]+"))) {
            throw new InvalidInputException(
                    "The edges in " + source + " have the columns " + names
                            + ". Give a header that names the two ends from and to, and any length length, and no other column.");
        }
        return length < 0 ? new int[] {ends.get(0), ends.get(1)} : new int[] {ends.get(0), ends.get(1), length};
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
