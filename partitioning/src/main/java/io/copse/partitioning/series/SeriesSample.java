package io.copse.partitioning.series;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The rows of one series that its kernel is learned from. */
public final class SeriesSample {
    private SeriesSample() {}
    /** The table's sample, with the end of the series filled in. */
    public static Rows of(TrainingTable table, SeriesColumns columns) {
        Block sample = columns.sortByTime(List.of(table.sample()));
        if (sample.count() == table.rowCount()) {
            return sample.rows();
        }
        int time = columns.time();
        // Twice the rows wanted, since the sample tells only roughly where they begin.
        long sampled = 1 + 2L * Sampling.RECENT_ROWS * sample.count() / table.rowCount();
        double lastSampled = sample.rows().points().get((int) Math.max(0, sample.count() - 1 - sampled), time);
        List<Block> pieces = new ArrayList<>(
                table.blocks().collect("Reading the latest rows", block -> select(block, time, lastSampled, true)));
        pieces.add(select(sample, time, lastSampled, false));
        return columns.sortByTime(pieces).rows();
    }

    private static Block select(Block block, int time, double cut, boolean later) {
        return block.select(IntStream.range(0, block.count())
                .filter(row -> (block.rows().points().get(row, time) > cut) == later)
                .toArray());
    }
}
