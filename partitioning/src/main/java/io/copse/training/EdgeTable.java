package io.copse.training;

import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.table.RawValues;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Reads a network's edges from a table of Java values. */
public final class EdgeTable {
    private EdgeTable() {}

    /**
     * Finds the ends and the length among the named columns.
     *
     * @param cell from a row and a column
     * @param source names the table in messages
     */
    public static Edges read(
            List<String> names, int rows, BiFunction<Integer, Integer, @Nullable Object> cell, String source) {
        int[] columns = Edges.columnsAmong(names, source);
        List<@Nullable Object[]> edges = new ArrayList<>();
        for (int row = 0; row < rows; row++) {
            @Nullable Object[] edge = new Object[columns.length];
            for (int at = 0; at < edge.length; at++) {
                Object value = cell.apply(row, columns[at]);
                edge[at] = at < 2 ? RawValues.level(value) : length(value);
            }
            edges.add(edge);
        }
        return Edges.of(edges, source);
    }

    /** A text that is no number stays as it is, for the refusal to show. */
    private static @Nullable Object length(@Nullable Object value) {
        try {
            return value instanceof String text ? (Object) Double.valueOf(text) : value;
        } catch (NumberFormatException notANumber) {
            return value;
        }
    }
}
