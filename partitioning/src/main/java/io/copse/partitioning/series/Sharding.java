package io.copse.partitioning.series;

import io.copse.kernels.data.Indices;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts a table along its key, or along time if it has none: the KD-tree of one axis. Equal values stay together. */
record Sharding(SeriesColumns columns, double[] cuts) implements Serializable {
    /** The driver holds a few state-sized matrices for each time range, and a shuffle has a piece for each shard. */
    private static final int MOST_SHARDS = 2048;

    /** The rows of one shard, by ascending time. */
    record Sorted(int shard, Block block) implements Serializable {}

    /** Every cut is a value of the sample below the greatest, so no shard is empty. */
    static Sharding plan(TrainingTable table, SeriesColumns columns, int rowsPerShard) {
        int feature = columns.hasKey() ? columns.key() : columns.time();
        double[] values = table.sample().rows().points().column(feature);
        Arrays.sort(values);
        int shards = (int) Math.min(MOST_SHARDS, (table.rowCount() + rowsPerShard - 1) / rowsPerShard);
        double[] cuts = IntStream.range(1, shards)
                .mapToDouble(cut -> values[(int) (((long) cut * values.length - 1) / shards)])
                .filter(cut -> cut < table.greatest()[feature])
                .distinct()
                .toArray();
        return new Sharding(columns, cuts);
    }

    int shards() {
        return cuts.length + 1;
    }

    Distributed<Sorted> shuffle(TrainingTable table) {
        return table.blocks()
                .regroup(shards(), this::scatter, (shard, pieces) -> new Sorted(shard, columns.sortByTime(pieces)));
    }

    private List<Addressed<Block>> scatter(Block block) {
        int[][] rows =
                Indices.group(SeriesHead.route(columns, cuts, block.rows().points()), shards());
        List<Addressed<Block>> pieces = new ArrayList<>();
        for (int shard = 0; shard < rows.length; shard++) {
            if (rows[shard].length > 0) {
                pieces.add(new Addressed<>(shard, block.select(rows[shard])));
            }
        }
        return pieces;
    }
}
