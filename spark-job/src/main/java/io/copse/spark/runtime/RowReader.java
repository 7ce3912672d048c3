package io.copse.spark.runtime;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.RawValues;
import java.io.Serializable;
import java.sql.Timestamp;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.ml.linalg.DenseVector;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.util.DateTimeUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads the features of Spark rows, at given positions.
 *
 * @param vectorLength 0 if there is no vector
 * @param weight the position of a query's weight, or {@link #NO_WEIGHT}
 */
public record RowReader(int vector, String vectorName, int vectorLength, int[] plain, int weight)
        implements Serializable {
    public static final int NO_VECTOR = -1;
    public static final int NO_WEIGHT = -1;

    public RowReader weighted(int position) {
        return new RowReader(vector, vectorName, vectorLength, plain, position);
    }

    /** Of the columns that are read: the vector, the plain ones and the weight. */
    int[] positions() {
        return IntStream.concat(IntStream.concat(IntStream.of(vector), Arrays.stream(plain)), IntStream.of(weight))
                .filter(position -> position >= 0)
                .toArray();
    }

    /** The reader of a row that holds just the {@link #positions}. */
    RowReader packed() {
        int first = vector == NO_VECTOR ? 0 : 1;
        return new RowReader(
                first == 0 ? NO_VECTOR : 0,
                vectorName,
                vectorLength,
                IntStream.range(first, first + plain.length).toArray(),
                weight == NO_WEIGHT ? NO_WEIGHT : first + plain.length);
    }

    /** Of a vector or an array that is not null. */
    public static int lengthAt(Row row, int position) {
        return row.get(position) instanceof Vector found
                ? found.size()
                : row.getList(position).size();
    }

    public static String wrongLength(String column, int found, int expected) {
        return "Column '" + column + "' holds a vector of length " + found + " where " + expected + " is expected";
    }

    /** Why the row cannot be read, as a clause; empty if it can. */
    public String fault(Row row) {
        if (vector == NO_VECTOR) {
            return "";
        }
        if (row.isNullAt(vector)) {
            return "Column '" + vectorName + "' holds a null in place of a vector";
        }
        int length = lengthAt(row, vector);
        return length == vectorLength ? "" : wrongLength(vectorName, length, vectorLength);
    }

    public void readForTraining(Row row, BlockBuilder block) {
        block.setFeatures(valuesOf(row));
    }

    /** Refuses the rows if any cannot be read. The weight, if there is one, follows the features. */
    public Points encodeAll(List<Row> rows, QueryEncoder encoder) {
        return encoder.encodeAll(rows.size(), at -> queryOf(rows.get(at)), weight != NO_WEIGHT);
    }

    /** Refuses a row that cannot be read. */
    public QueryRow queryOf(Row row) {
        String fault = fault(row);
        if (!fault.isEmpty()) {
            throw new InvalidInputException(
                    fault + ". Mend such rows, or drop them, as transform does when handleInvalid is 'skip'.");
        }
        return valuesOf(row);
    }

    private QueryRow valuesOf(Row row) {
        Vector elements = elementsOf(row);
        int features = vectorLength + plain.length;
        return new QueryRow() {
            @Override
            public @Nullable Object get(int position) {
                return position < vectorLength
                        ? (Object) elements.apply(position)
                        : position < features ? plainValue(row, position) : row.get(weight);
            }

            @Override
            public Optional<int[]> listed() {
                return elements instanceof SparseVector sparse
                        ? Optional.of(IntStream.concat(
                                        Arrays.stream(sparse.indices()), IntStream.range(vectorLength, features))
                                .toArray())
                        : Optional.empty();
            }
        };
    }

    private Vector elementsOf(Row row) {
        if (vector == NO_VECTOR) {
            return new DenseVector(new double[0]);
        }
        return row.get(vector) instanceof Vector found
                ? found
                : new DenseVector(row.getList(vector).stream()
                        .mapToDouble(RawValues::numberOrNaN)
                        .toArray());
    }

    private @Nullable Object plainValue(Row row, int feature) {
        Object value = row.get(plain[feature - vectorLength]);
        // Spark shifts old timestamps to the JVM's calendar and zone rules; only its own inverse undoes that exactly.
        return value instanceof Timestamp timestamp
                ? DateTimeUtils.microsToInstant(DateTimeUtils.fromJavaTimestamp(timestamp))
                : value;
    }
}
