package io.copse.partitioning.spacetime;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Posterior;
import io.copse.kernels.spacetime.Evidence;
import io.copse.kernels.spacetime.FieldKernel;
import io.copse.kernels.spacetime.FieldModel;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.statespace.Surroundings;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The evidence of one range of times.
 *
 * @param lane which of the tasks that shared the range reduced these rows
 * @param rows how many training rows the evidence stands for
 */
record TimeRange(int index, int lane, long rows, Evidence evidence) implements Serializable {
    /**
     * One item per range. A range's rows are first dealt by hash to several lanes, so that no task holds all the rows
     * of a very busy time, and the lanes' statistics are then summed in a fixed order.
     */
    static Distributed<TimeRange> reduce(TrainingTable table, FieldHead head, int lanes) {
        int features = table.features().size();
        Distributed<TimeRange> parts = table.blocks()
                .regroup(head.shardCount() * lanes, block -> deal(block, head, lanes), (group, pieces) -> {
                    Rows rows = head.columns().ofTrainingRows(Block.merge(pieces, features));
                    Evidence evidence = Evidence.of(new FieldModel(head.kernel()), rows);
                    return new TimeRange(group / lanes, group % lanes, rows.count(), evidence);
                });
        return lanes == 1
                ? parts
                : parts.<TimeRange, TimeRange>regroup(
                        head.shardCount(),
                        part -> List.of(new Addressed<>(part.index, part)),
                        (index, pieces) -> sum(index, pieces, head.kernel()));
    }

    private static List<Addressed<Block>> deal(Block block, FieldHead head, int lanes) {
        int[] groupOf = head.route(block.rows().points());
        Arrays.setAll(groupOf, row -> groupOf[row] * lanes + Math.floorMod(block.hashes()[row], lanes));
        int[][] groups = Indices.group(groupOf, head.shardCount() * lanes);
        return IntStream.range(0, groups.length)
                .filter(group -> groups[group].length > 0)
                .mapToObj(group -> new Addressed<>(group, block.select(groups[group])))
                .toList();
    }

    private static TimeRange sum(int index, List<TimeRange> parts, FieldKernel kernel) {
        List<Evidence> ordered = parts.stream()
                .sorted(Comparator.comparingInt(TimeRange::lane))
                .map(TimeRange::evidence)
                .toList();
        long rows = parts.stream().mapToLong(TimeRange::rows).sum();
        return new TimeRange(index, 0, rows, Evidence.merge(new FieldModel(kernel), ordered));
    }

    RangeMessage message(FieldKernel kernel) {
        FieldModel model = new FieldModel(kernel);
        return RangeMessage.of(model, evidence.projected(model));
    }

    /** For those of the training rows that lie in this range, the latent posterior had each been left out. */
    HeldOut leaveOut(FieldHead head, Surroundings surroundings, Block candidates) {
        int[] own = Indices.group(head.route(candidates.rows().points()), head.shardCount())[index];
        Rows trials = head.columns().ofTrainingRows(candidates.select(own));
        HeldOut result = new HeldOut(trials.labels(), new double[own.length], new double[own.length]);
        if (own.length == 0) {
            return result;
        }
        FieldModel model = new FieldModel(head.kernel());
        Points projected = model.project(trials.points());
        Posterior posterior = new Smoother(model, evidence.projected(model), surroundings).predict(projected);
        for (int row = 0; row < own.length; row++) {
            double leverage = posterior.variance()[row] * trials.weights()[row] / model.noiseVariance();
            double inflation = 1 / Math.max(1 - leverage, Math.ulp(1.0));
            result.mean()[row] = trials.labels()[row]
                    - inflation * (trials.labels()[row] - posterior.mean()[row]);
            result.variance()[row] = inflation * posterior.variance()[row] + model.unexplainedVariance(projected, row);
        }
        return result;
    }
}
