package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.spacetime.FieldModel;
import io.copse.kernels.specialist.spacetime.FieldStatistics;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Smoother;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The evidence of one range of times in one region.
 *
 * @param lane which of the tasks that shared the range reduced these rows
 * @param rows how many of the training rows that the evidence stands for lie inside the region
 */
record TimeRange(int shard, int lane, long rows, FieldStatistics evidence) implements Serializable {
    /**
     * One item per shard. A range's rows are first dealt by hash to several lanes, so that no task holds all the rows
     * of a very busy time, and the lanes' statistics are then summed in a fixed order.
     */
    static Distributed<TimeRange> reduce(TrainingTable table, FieldHead head, RegionPlan catchments, int lanes) {
        int features = table.features().size();
        Distributed<TimeRange> parts = table.blocks()
                .regroup(head.shardCount() * lanes, block -> deal(block, head, catchments, lanes), (group, pieces) -> {
                    int shard = group / lanes;
                    Block block = Block.merge(pieces, features);
                    FieldStatistics evidence = FieldStatistics.of(
                            head.modelOf(shard), head.columns().ofTrainingRows(block));
                    return new TimeRange(shard, group % lanes, owned(block, head, shard).length, evidence);
                });
        return lanes == 1
                ? parts
                : parts.<TimeRange, TimeRange>regroup(
                        head.shardCount(),
                        part -> List.of(new Addressed<>(part.shard, part)),
                        (shard, pieces) -> sum(shard, pieces, head));
    }

    private static List<Addressed<Block>> deal(Block block, FieldHead head, RegionPlan catchments, int lanes) {
        Points points = block.rows().points();
        int[][] members = catchments.members(head.columns().places(points));
        int[] firstShards = head.regions().firstShards();
        Map<Integer, IntStream.Builder> groups = new TreeMap<>();
        for (int region = 0; region < members.length; region++) {
            for (int row : members[region]) {
                int shard = firstShards[region]
                        + head.regions()
                                .rangeOf(region, points.get(row, head.columns().time()));
                groups.computeIfAbsent(
                                shard * lanes + Math.floorMod(block.hashes()[row], lanes), group -> IntStream.builder())
                        .add(row);
            }
        }
        return groups.entrySet().stream()
                .map(group -> new Addressed<>(
                        group.getKey(), block.select(group.getValue().build().toArray())))
                .toList();
    }

    private static TimeRange sum(int shard, List<TimeRange> parts, FieldHead head) {
        List<FieldStatistics> ordered = parts.stream()
                .sorted(Comparator.comparingInt(TimeRange::lane))
                .map(TimeRange::evidence)
                .toList();
        long rows = parts.stream().mapToLong(TimeRange::rows).sum();
        return new TimeRange(shard, 0, rows, FieldStatistics.merge(head.modelOf(shard), ordered));
    }

    private static int[] owned(Block block, FieldHead head, int shard) {
        int[] shards = head.route(block.rows().points());
        return IntStream.range(0, shards.length)
                .filter(row -> shards[row] == shard)
                .toArray();
    }

    RangeMessage message(FieldHead head) {
        FieldModel model = head.modelOf(shard);
        return RangeMessage.of(model, evidence.projected(model));
    }

    /** For those of the training rows that this range owns, the posterior had each been left out. */
    HeldOut leaveOut(FieldHead head, @Nullable RangeBoundary around, Block candidates) {
        Rows trials = head.columns().ofTrainingRows(candidates.select(owned(candidates, head, shard)));
        if (trials.count() == 0) {
            return HeldOut.of(trials, LatentEstimate.zeros(0));
        }
        FieldModel model = head.modelOf(shard);
        Points projected = model.project(trials.points());
        RangeBoundary surroundings =
                around != null ? around : RangeBoundary.none(model.layout().width());
        Posterior posterior = new Smoother(model, evidence.projected(model), surroundings).predict(projected);
        for (int row = 0; row < trials.count(); row++) {
            double leverage = posterior.variance()[row] * trials.weights()[row] / model.noiseVariance();
            double inflation = 1 / Math.max(1 - leverage, Math.ulp(1.0));
            posterior.mean()[row] = trials.labels()[row]
                    - inflation * (trials.labels()[row] - posterior.mean()[row]);
            posterior.variance()[row] *= inflation;
        }
        return HeldOut.of(
                trials, LatentEstimate.of(model.withUnexplained(posterior, projected), model.noiseVariance(), 0));
    }
}
