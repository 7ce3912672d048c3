package io.copse.partitioning.kalman;

import io.copse.kernels.data.Rows;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Spread;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * The rows of one key, by ascending time and as a kernel takes them, with weights that average 1.
 *
 * @param origin the time that they count from
 */
record KeyedRows(int key, double origin, Rows rows) implements Serializable {

    /** Splits rows that are sorted by time, and returns the series by ascending key. */
    static List<KeyedRows> split(Block block, SeriesColumns columns) {
        return columns.splitByKey(block).stream().map(own -> of(own, columns)).toList();
    }

    private static KeyedRows of(Block block, SeriesColumns columns) {
        Rows rows = block.rows();
        double origin = rows.points().get(0, columns.time());
        double meanWeight = Spread.of(rows.weights()).mean();
        double[] weights =
                Arrays.stream(rows.weights()).map(weight -> weight / meanWeight).toArray();
        return new KeyedRows(
                columns.keyOf(rows.points(), 0),
                origin,
                new Rows(columns.forKernel(rows.points(), origin), rows.labels(), weights));
    }
}
