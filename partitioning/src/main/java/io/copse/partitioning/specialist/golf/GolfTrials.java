package io.copse.partitioning.specialist.golf;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.golf.GolfPlan;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The kernel that best predicts hidden cells, and those predictions.
 *
 * @param order of the Matérn kernel
 */
record GolfTrials(int order, HeldOut leftOut) {
    /** A small table is tried several times, until it is worth this many rows. */
    private static final int ENOUGH_ROWS = 10_000;

    private static final int MOST_TRIALS = 6;

    /** One task for each trial of each kernel. */
    static GolfTrials run(TrainingTable table, GolfHead head, GolfPlan plan, int[] orders, long seed) {
        int trials = (int) Math.min(MOST_TRIALS, Math.max(head.shardCount(), 1 + ENOUGH_ROWS / table.rowCount()));
        // The tiles of random rows, which cannot be empty.
        int[] owners = head.route(table.sample().rows().points());
        int[] tiles = IntStream.range(0, trials)
                .map(trial -> owners[trial % owners.length])
                .toArray();
        int features = table.features().size();
        List<HeldOut> results = table.blocks()
                .<Block, HeldOut>regroup(
                        trials * orders.length,
                        block -> head.scatter(block).stream()
                                .flatMap(tile -> IntStream.range(0, trials * orders.length)
                                        .filter(task -> tiles[task % trials] == tile.group())
                                        .mapToObj(task -> new Addressed<>(task, tile.piece())))
                                .toList(),
                        (task, pieces) -> GolfTile.of(head, tiles[task % trials], Block.merge(pieces, features))
                                .trial(
                                        plan.withOrder(orders[task / trials]),
                                        Hashes.combine(seed, -1L - task % trials)))
                .collect("Filling trial gaps", result -> result);
        return IntStream.range(0, orders.length)
                .mapToObj(kernel -> new GolfTrials(
                        orders[kernel], HeldOut.concat(results.subList(kernel * trials, (kernel + 1) * trials))))
                .min(Comparator.comparingDouble(GolfTrials::loss))
                .orElseThrow();
    }

    /** The squared error. A log score would favour the kernel that is sharpest at the rims, however it fares deep in a gap. */
    private double loss() {
        LatentEstimate estimate = leftOut.estimates().get(0);
        double sum = 0;
        for (int row = 0; row < leftOut.count(); row++) {

            double miss = leftOut.labels()[row] - estimate.mean()[row];
            sum += leftOut.weights()[row] * miss * miss;
        }
        return sum;
    }
}
