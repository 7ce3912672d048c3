package io.copse.api;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Suggestions;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Named columns of equal length. A column holds numbers, categories (text, booleans or enums), or {@code java.time} dates or
 * times. Null and NaN are missing values. Immutable: it copies what it is given, and {@code with} returns a new table.
 *
 * @since 0.3.0
 */
public final class Table {
    private final Map<String, List<?>> columns;
    private final int rowCount;

    private Table(Map<String, List<?>> columns, int rowCount) {
        this.columns = columns;
        this.rowCount = rowCount;
    }

    /**
     * A table without columns, to add some to.
     *
     * @since 0.3.0
     */
    public static Table empty() {
        return new Table(Map.of(), 0);
    }

    /**
     * A table with a column for every key of any row, in the order of their names. An absent entry is a missing value.
     *
     * @since 0.3.0
     */
    public static Table ofRows(List<? extends Map<String, ?>> rows) {
        Map<String, List<?>> columns = new LinkedHashMap<>();
        // Sorted, since the order of a Map.of differs from one run to the next.
        rows.stream()
                .flatMap(row -> row.keySet().stream())
                .distinct()
                .map(Table::requireName)
                .sorted()
                .forEach(name -> columns.put(
                        name,
                        Arrays.asList(rows.stream().map(row -> row.get(name)).toArray())));
        return new Table(columns, rows.size());
    }

    /**
     * Adds a column of numbers.
     *
     * @since 0.3.0
     */
    public Table with(String name, double[] values) {
        double[] own = values.clone();
        return adding(name, listOf(own.length, row -> own[row]));
    }

    /**
     * Adds a column of whole numbers.
     *
     * @since 0.3.0
     */
    public Table with(String name, int[] values) {
        return with(name, Arrays.stream(values).asDoubleStream().toArray());
    }

    /**
     * Adds a column of any kind.
     *
     * @since 0.3.0
     */
    public Table with(String name, @Nullable Object[] values) {
        return with(name, Arrays.asList(values));
    }

    /**
     * Adds a column of any kind.
     *
     * @since 0.3.0
     */
    public Table with(String name, List<?> values) {
        return adding(name, new ArrayList<>(values));
    }

    /**
     * The names of the columns, in their order.
     *
     * @since 0.3.0
     */
    public List<String> names() {
        return List.copyOf(columns.keySet());
    }

    /**
     * The values of one column.
     *
     * @since 0.3.0
     */
    public List<?> column(String name) {
        return column(name, "");
    }

    /**
     * The rows, as a {@link io.copse.scorer.Scorer} takes them. Each is made when it is asked for.
     *
     * @since 0.3.0
     */
    public List<Map<String, @Nullable Object>> rows() {
        return listOf(rowCount, row -> {
            Map<String, @Nullable Object> values = new LinkedHashMap<>();
            columns.forEach((name, column) -> values.put(name, column.get(row)));
            return values;
        });
    }

    @Override
    public String toString() {
        return rowCount + " rows of " + names();
    }

    /** The param, unless it is empty, is the one that names the column. */
    List<?> column(String name, String param) {
        List<?> values = columns.get(name);
        if (values == null) {
            throw new InvalidInputException("The table has no column '" + name + "'"
                    + (param.isEmpty() ? "" : ", which the param " + param + " names") + ". "
                    + (columns.isEmpty() ? "Add it." : Suggestions.hint(name, names())));
        }
        return Collections.unmodifiableList(values);
    }

    private Table adding(String name, List<?> values) {
        if (columns.containsKey(requireName(name))) {
            throw new InvalidInputException("The table has a column '" + name + "' already. Choose another name.");
        }
        if (!columns.isEmpty() && values.size() != rowCount) {
            throw new InvalidInputException("Column '" + name + "' has " + values.size() + " values and the table has "
                    + rowCount + " rows. Give one for each row; null or NaN says that it is missing.");
        }
        Map<String, List<?>> wider = new LinkedHashMap<>(columns);
        wider.put(name, values);
        return new Table(wider, values.size());
    }

    private static String requireName(@Nullable String name) {
        if (name == null || name.isEmpty()) {
            throw new InvalidInputException("A column has no name. Give each one.");
        }
        return name;
    }

    private static <T> List<T> listOf(int size, IntFunction<T> element) {
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                return element.apply(index);
            }

            @Override
            public int size() {
                return size;
            }
        };
    }
}
