package io.copse.cli.input;

import io.copse.InvalidInputException;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.spark.runtime.RowReader;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the columns of several labels, of which there may be too many to search the table for one by one. */
public final class LabelColumns {
    private LabelColumns() {}

    /**
     * What {@code --label} names: a list of columns, in which * stands for any text, or a column of vectors. Each field has its
     * label's name. Empty if it names one plain column, or nothing.
     */
    public static List<Field> named(Table table, String text) {
        if (table.find(text).isPresent()) {
            return List.of();
        }
        List<Integer> elements = elementsOf(table, text);
        if (!elements.isEmpty()) {
            return fields(elements, Columns.positions(elements.size()));
        }
        if (!text.contains(",") && !text.contains("*")) {
            return List.of();
        }
        List<String> names = table.names();
        Map<String, Integer> exact = positions(table);
        List<Integer> columns = Arrays.stream(text.split(",", -1))
                .flatMap(name -> exact.containsKey(name)
                        ? Stream.of(exact.get(name))
                        : name.contains("*")
                                ? matching(table, name).stream()
                                : table.requireAll(name, "--label names").stream())
                .distinct()
                .toList();
        return fields(columns, columns.stream().map(names::get).toList());
    }

    /** The columns that hold a model's labels: those of their names, or the elements of the vector that it was trained on. */
    static List<Field> require(Table table, List<String> labels, String vector) {
        List<Integer> elements = elementsOf(table, vector);
        if (!elements.isEmpty()) {
            if (elements.size() != labels.size()) {
                throw new InvalidInputException(RowReader.wrongLength(vector, elements.size(), labels.size())
                        + ". Give the labels as in training.");
            }
            if (labels.equals(Columns.positions(labels.size()))) {
                return fields(elements, labels);
            }
        }
        Map<String, Integer> exact = positions(table);
        return fields(
                labels.stream()
                        .map(label -> exact.containsKey(label) ? exact.get(label) : table.require(label, "is a label"))
                        .toList(),
                labels);
    }

    /** The columns that hold none of a model's labels. */
    static List<Integer> others(Table table, List<String> labels, String vector) {
        Set<String> named = new HashSet<>(labels);
        Set<Integer> elements = new HashSet<>(elementsOf(table, vector));
        List<String> names = table.names();
        return IntStream.range(0, names.size())
                .filter(column -> !named.contains(names.get(column)) && !elements.contains(column))
                .boxed()
                .toList();
    }

    private static List<Integer> elementsOf(Table table, String vector) {
        return table instanceof FrameTable parquet ? parquet.elementsOf(vector) : List.of();
    }

    private static List<Integer> matching(Table table, String wildcard) {
        Pattern pattern = Pattern.compile(
                Arrays.stream(wildcard.split("\\*", -1)).map(Pattern::quote).collect(Collectors.joining(".*")));
        List<String> names = table.names();
        List<Integer> columns = IntStream.range(0, names.size())
                .filter(column -> pattern.matcher(names.get(column)).matches())
                .boxed()
                .toList();
        if (columns.isEmpty()) {
            throw new InvalidInputException(table + " has no column like '" + wildcard
                    + "', which --label names. Check its spelling and letter case.");
        }
        return columns;
    }

    /** Each column by its exact name. */
    static Map<String, Integer> positions(Table table) {
        Map<String, Integer> positions = new HashMap<>();
        table.names().forEach(name -> positions.put(name, positions.size()));
        return positions;
    }

    private static List<Field> fields(List<Integer> columns, List<String> labels) {
        return IntStream.range(0, columns.size())
                .mapToObj(at -> new Field(columns.get(at), Feature.number(labels.get(at))))
                .toList();
    }
}
