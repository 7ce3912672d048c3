package io.copse.kernels.data;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rows that list only some of their entries, the others being 0.
 *
 * @param starts row {@code r} has the entries from {@code starts[r]} up to {@code starts[r + 1]}
 */
public record SparseRows(int[] starts, int[] keys, double[] values) implements Serializable {
    public static final SparseRows NONE = new Builder().build();

    public static SparseRows concat(List<SparseRows> parts) {
        Builder all = new Builder();
        parts.forEach(part -> IntStream.range(0, part.count()).forEach(row -> all.addRow(part, row)));
        return all.build();
    }

    public int count() {
        return starts.length - 1;
    }

    public int entries(int row) {
        return starts[row + 1] - starts[row];
    }

    public SparseRows select(int[] rows) {
        Builder selected = new Builder();
        Arrays.stream(rows).forEach(row -> selected.addRow(this, row));
        return selected.build();
    }

    /** A row's inner product with a vector that has an entry for every key. */
    public double dot(int row, double[] vector) {
        double sum = 0;
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            sum += values[at] * vector[keys[at]];
        }
        return sum;
    }

    /** Adds a multiple of a row to such a vector. */
    public void addTo(double[] vector, double scale, int row) {
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            vector[keys[at]] += scale * values[at];
        }
    }

    public double squaredLength(int row) {
        double sum = 0;
        for (int at = starts[row]; at < starts[row + 1]; at++) {
            sum += values[at] * values[at];
        }
        return sum;
    }

    /** Add a row's entries, and then end it. */
    public static final class Builder {
        private int[] starts = new int[2];
        private int[] keys = new int[16];
        private double[] values = new double[16];
        private int rows;
        private int entries;

        /** A zero is left out. */
        public void add(int key, double value) {
            if (value != 0) {
                makeRoom(1);
                keys[entries] = key;
                values[entries++] = value;
            }
        }

        public void endRow() {
            starts = rows + 1 < starts.length ? starts : Arrays.copyOf(starts, 2 * starts.length);
            starts[++rows] = entries;
        }

        /** Forgets the entries since the last row ended. */
        public void discardRow() {
            entries = starts[rows];
        }

        public int entries() {
            return entries;
        }

        public SparseRows build() {
            return new SparseRows(
                    Arrays.copyOf(starts, rows + 1),
                    Arrays.copyOf(keys, starts[rows]),
                    Arrays.copyOf(values, starts[rows]));
        }

        private void addRow(SparseRows source, int row) {
            int count = source.entries(row);
            makeRoom(count);
            System.arraycopy(source.keys, source.starts[row], keys, entries, count);
            System.arraycopy(source.values, source.starts[row], values, entries, count);
            entries += count;
            endRow();
        }

        private void makeRoom(int more) {
            if (entries + more > keys.length) {
                keys = Arrays.copyOf(keys, Math.max(entries + more, keys.length + keys.length / 2));
                values = Arrays.copyOf(values, keys.length);
            }
        }
    }
}
