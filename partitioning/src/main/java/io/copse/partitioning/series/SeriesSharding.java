package io.copse.partitioning.series;

import io.copse.kernels.data.Points;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Cuts a table along its key, or along time if it has none: the KD-tree of one axis. Equal values stay together. */
public record SeriesSharding(SeriesColumns columns, double[] cuts) implements Serializable {
    /** The driver holds a few state-sized matrices for each time range, and a shuffle has a piece for each shard. */
    private static final int MOST_SHARDS = 2048;

    private static final int RANGE_ROWS = 65_536;

    /** Leave-one-out takes a pass forth and back, so a long series is validated on about this many of its ranges. */
    private static final int VALIDATED_RANGES = 16;

    /** The rows of one shard, by ascending time. */
    public record Sorted(int shard, Block block) implements Serializable {}

    /** Every cut is a value of the sample below the greatest, so no shard is empty. */
    public static SeriesSharding plan(TrainingTable table, SeriesColumns columns, int rowsPerShard) {
        int feature = columns.hasKey() ? columns.key() : columns.time();
        double[] values = table.sample().rows().points().column(feature);
        Arrays.sort(values);
        int shards = (int) Math.min(MOST_SHARDS, (table.rowCount() + rowsPerShard - 1) / rowsPerShard);
        double[] cuts = IntStream.range(1, shards)
                .mapToDouble(cut -> values[(int) (((long) cut * values.length - 1) / shards)])
                .filter(cut -> cut < table.greatest()[feature])
                .distinct()
                .toArray();
        return new SeriesSharding(columns, cuts);
    }

    public static SeriesSharding byTime(TrainingTable table, SeriesColumns columns, Settings settings) {
        return plan(table, columns, settings.maxExpertRows() > 0 ? settings.maxExpertRows() : RANGE_ROWS);
    }

    /** The share of a time range's rows to predict by leave-one-out. */
    public double trialShare(Sorted range, long totalRows) {
        int stride = Math.max(1, shards() / VALIDATED_RANGES);
        return range.shard() % stride == 0 ? (double) SeriesValidation.TRIAL_ROWS * stride / totalRows : 0;
    }

    public int shards() {
        return cuts.length + 1;
    }

    public Distributed<Sorted> shuffle(TrainingTable table) {
        return table.blocks()
                .regroup(shards(), this::scatter, (shard, pieces) -> new Sorted(shard, columns.sortByTime(pieces)));
    }

    /** For one series. Each range also gets the rows of its neighbours that lie within a margin of it. */
    public Distributed<Sorted> shuffle(TrainingTable table, double margin) {
        return table.blocks()
                .regroup(
                        shards(),
                        block -> scatter(block, margin),
                        (shard, pieces) -> new Sorted(shard, columns.sortByTime(pieces)));
    }

    private List<Addressed<Block>> scatter(Block block, double margin) {
        int[] own = route(columns, cuts, block.rows().points());
        double[] times = block.rows().points().column(columns.time());
        int[] earlier = IntStream.range(0, own.length)
                .map(row -> own[row] > 0 && times[row] - cuts[own[row] - 1] <= margin ? own[row] - 1 : -1)
                .toArray();
        int[] later = IntStream.range(0, own.length)
                .map(row -> own[row] < cuts.length && cuts[own[row]] - times[row] <= margin ? own[row] + 1 : -1)
                .toArray();
        return Stream.of(own, earlier, later)
                .flatMap(groups -> block.deal(groups, shards()).stream())
                .toList();
    }

    private List<Addressed<Block>> scatter(Block block) {
        return block.deal(route(columns, cuts, block.rows().points()), shards());
    }

    /** The shard of each point. A missing key or time goes to the last. */
    public static int[] route(SeriesColumns columns, double[] cuts, Points points) {
        int feature = columns.hasKey() ? columns.key() : columns.time();
        int[] shards = new int[points.count()];
        for (int row = 0; row < shards.length; row++) {
            int found = Arrays.binarySearch(cuts, points.get(row, feature) + 0.0);
            shards[row] = found >= 0 ? found : -found - 1;
        }
        return shards;
    }
}
