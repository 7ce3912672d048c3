package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.kernels.data.SparseRows;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.QueryRow;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The rows that Python sent: perhaps a sparse matrix, and then plain columns.
 *
 * @param names of the matrix's columns; none if there is no matrix
 * @param matrix each row's keys ascend
 */
record SentRows(List<String> names, SparseRows matrix, List<SentColumn> columns) {
    static SentRows of(JsonNode message) {
        List<SentColumn> columns = SentColumn.allOf(message.path("columns"));
        JsonNode sparse = message.path("sparse");
        Function<String, double[]> part = name -> Wire.numbers(sparse.path(name).path(Wire.VALUES));
        return sparse.isObject()
                ? new SentRows(
                        List.of(Wire.as(String[].class, sparse.path("names"))),
                        new SparseRows(whole(part.apply("starts")), whole(part.apply("keys")), part.apply("entries")),
                        columns)
                : new SentRows(List.of(), SparseRows.NONE, columns);
    }

    int count() {
        return names.isEmpty() ? columns.get(0).values().length : matrix.count();
    }

    int width() {
        return names.size() + columns.size();
    }

    QueryRow get(int row) {
        if (names.isEmpty()) {
            return position -> columns.get(position).get(row);
        }
        int from = matrix.starts()[row];
        int to = matrix.starts()[row + 1];
        return new QueryRow() {
            @Override
            public @Nullable Object get(int position) {
                if (position >= names.size()) {
                    return columns.get(position - names.size()).get(row);
                }
                int at = Arrays.binarySearch(matrix.keys(), from, to, position);
                return at < 0 ? 0.0 : matrix.values()[at];
            }

            @Override
            public Optional<int[]> listed() {
                return Optional.of(Arrays.copyOfRange(matrix.keys(), from, to));
            }
        };
    }

    /** Adds a training row, whose first so many values are its features. */
    void addTo(BlockBuilder block, int row, int features) {
        block.setFeatures(get(row));
        block.endRow(
                columns.stream()
                        .skip(features - (long) names.size())
                        .map(column -> column.get(row))
                        .toArray(),
                0);
    }

    private static int[] whole(double[] numbers) {
        return Arrays.stream(numbers).mapToInt(number -> (int) number).toArray();
    }
}
