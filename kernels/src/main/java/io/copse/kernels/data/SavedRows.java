package io.copse.kernels.data;

import java.nio.DoubleBuffer;

/**
 * What {@link Rows#write} wrote, read in place, so that rows take no more memory until some are selected.
 *
 * @param weights empty if all are 1
 */
public record SavedRows(int dimensions, DoubleBuffer values, DoubleBuffer labels, DoubleBuffer weights) {
    public static SavedRows read(BinaryReader in) {
        SavedRows rows = new SavedRows(in.readInt(), in.viewDoubles(), in.viewDoubles(), in.viewDoubles());
        in.require(
                rows.dimensions >= 0 && (long) rows.count() * rows.dimensions == rows.values.limit(),
                "rows of unequal length");
        in.require(rows.weights.limit() == 0 || rows.weights.limit() == rows.count(), "rows without weights");
        return rows;
    }

    public int count() {
        return labels.limit();
    }

    public Rows select(int[] indices) {
        Rows rows = new Rows(
                Points.zeros(indices.length, dimensions), new double[indices.length], new double[indices.length]);
        for (int at = 0; at < indices.length; at++) {
            values.get(indices[at] * dimensions, rows.points().values(), at * dimensions, dimensions);
            rows.labels()[at] = labels.get(indices[at]);
            rows.weights()[at] = weights.limit() == 0 ? 1 : weights.get(indices[at]);
        }
        return rows;
    }
}
