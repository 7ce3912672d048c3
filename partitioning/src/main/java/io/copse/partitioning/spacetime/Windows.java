package io.copse.partitioning.spacetime;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.spacetime.Evidence;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The rows that the kernel is learned on: a few unbroken stretches of time, since a thin sample hides short lengths. */
final class Windows {
    private static final int COUNT = 4;
    private static final int ROWS_EACH = 1000;

    /** Busier times are thinned, so that a window spans many of them. */
    private static final double ROWS_PER_TIME = 32;

    private Windows() {}

    static List<Rows> of(TrainingTable table, FieldColumns columns) {
        if (table.rowCount() <= COUNT * ROWS_EACH) {
            return List.of(Evidence.byTime(List.of(columns.ofTrainingRows(table.sample()))));
        }
        int time = columns.time();
        double[] times = table.sample().rows().points().column(time);
        Arrays.sort(times);
        double share = Math.min(1, ROWS_PER_TIME / rowsPerTime(times, table.rowCount()));
        int spacing = times.length / COUNT;
        int sampled = (int) Math.min(spacing, 1 + ROWS_EACH / share * times.length / table.rowCount());
        double[] from = new double[COUNT];
        double[] to = new double[COUNT];
        Arrays.setAll(from, window -> times[window * spacing]);
        Arrays.setAll(to, window -> times[Math.min(times.length - 1, window * spacing + sampled)]);
        List<Block[]> pieces = table.blocks().collect("Reading stretches of time", block -> {
            Block thinned = block.select(block.lowestHashes(share));
            return IntStream.range(0, COUNT)
                    .mapToObj(window -> between(thinned, time, from[window], to[window]))
                    .toArray(Block[]::new);
        });
        List<Rows> windows = IntStream.range(0, COUNT)
                .mapToObj(window -> Block.merge(
                        pieces.stream().map(piece -> piece[window]).toList(),
                        table.features().size()))
                .filter(block -> block.count() > 0)
                .map(block -> first(Evidence.byTime(List.of(columns.ofTrainingRows(block)))))
                .toList();
        // Copies of one row share a hash, so thinning a table of few distinct rows can leave none.
        return windows.isEmpty()
                ? List.of(Evidence.byTime(List.of(first(columns.ofTrainingRows(table.sample())))))
                : windows;
    }

    private static Rows first(Rows rows) {
        return rows.select(Indices.range(Math.min(rows.count(), ROWS_EACH)));
    }

    private static Block between(Block block, int time, double from, double to) {
        double[] times = block.rows().points().column(time);
        return block.select(IntStream.range(0, times.length)
                .filter(row -> times[row] >= from && times[row] <= to)
                .toArray());
    }

    /** How many rows of the table share the time of a typical row, from the ties in a sorted sample. */
    private static double rowsPerTime(double[] times, long totalRows) {
        double pairs = 0;
        for (int row = 1, earlier = 0; row < times.length; row++) {
            earlier = times[row] == times[row - 1] ? earlier + 1 : 0;
            pairs += earlier;
        }
        return 1 + 2 * pairs * totalRows / times.length / times.length;
    }
}
