package io.copse.partitioning.kalman;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;

/**
 * The {@link SeriesFrame source} rows of one key, with weights that average 1.
 *
 * @param meanWeight the table's weight that counts as 1
 */
record KeyedRows(int key, double meanWeight, Rows source) {
    /**
     * Splits rows that are sorted by time, and returns the series by ascending key.
     *
     * @param end the table's last instant
     */
    static List<KeyedRows> split(Block block, SeriesFrame frame, double end) {
        return frame.columns().splitByKey(block).stream()
                .map(own -> of(
                        frame.columns().keyOf(own.rows().points(), 0),
                        frame.absences().filled(frame.source(own.rows()), Double.NaN, end, frame.calendar())))
                .toList();
    }

    static KeyedRows of(int key, Rows source) {
        double meanWeight = Spread.of(source.weights()).mean();
        return new KeyedRows(key, meanWeight, inUnitsOf(meanWeight, source));
    }

    static Rows inUnitsOf(double weight, Rows rows) {
        return new Rows(
                rows.points(),
                rows.labels(),
                Arrays.stream(rows.weights()).map(own -> own / weight).toArray());
    }
}
