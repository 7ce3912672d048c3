package io.copse.partitioning.specialist.golf;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.specialist.golf.GolfPlan;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The kernels that best predict hidden cells, and those predictions. The trials are too few to single out the best kernel for wide
 * gaps, and two kernels err differently, so the best two are averaged unless the best alone is clearly better.
 *
 * @param orders of the Matérn kernels, the better first
 */
record GolfTrials(int[] orders, HeldOut leftOut) {
    /** Of the squared error. */
    private static final double CLEARLY_WORSE = 1.05;

    /** A small table is tried several times, until it is worth this many rows. */
    private static final int ENOUGH_ROWS = 10_000;

    private static final int MOST_TRIALS = 6;

    /** One task for each trial of each kernel. */
    static GolfTrials run(
            TrainingTable table, GolfHead head, int[] covariates, GolfPlan plan, int[] orders, int chains, long seed) {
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
                        (task, pieces) -> GolfTile.of(
                                        head, covariates, tiles[task % trials], Block.merge(pieces, features))
                                .trial(
                                        plan.withOrder(orders[task / trials]),
                                        Hashes.combine(seed, -1L - task % trials)))
                .collect("Filling trial gaps", result -> result);
        List<GolfTrials> ranked = IntStream.range(0, orders.length)
                .mapToObj(kernel -> new GolfTrials(
                        new int[] {orders[kernel]},
                        HeldOut.concat(results.subList(kernel * trials, (kernel + 1) * trials))))
                .sorted(Comparator.comparingDouble(GolfTrials::loss))
                .toList();
        GolfTrials best = ranked.get(0);

        if (ranked.size() == 1 || chains == 1) {
            return best;
        }
        GolfTrials both = best.averagedWith(ranked.get(1));
        return both.loss() > CLEARLY_WORSE * best.loss() ? best : both;
    }

    private GolfTrials averagedWith(GolfTrials other) {
        LatentEstimate one = leftOut.estimates().get(0);
        LatentEstimate two = other.leftOut.estimates().get(0);
        LatentGaussians mixed = LatentGaussians.zeros(one.count());
        for (int row = 0; row < one.count(); row++) {
            mixed.mean()[row] = (one.mean()[row] + two.mean()[row]) / 2;
            mixed.variance()[row] =
                    (one.variance()[row] + two.variance()[row]) / 2 + Math.pow(one.mean()[row] - mixed.mean()[row], 2);
            mixed.noise()[row] = (one.noise()[row] + two.noise()[row]) / 2;
        }
        return new GolfTrials(
                new int[] {orders[0], other.orders[0]},
                new HeldOut(leftOut.labels(), leftOut.weights(), leftOut.hashes(), List.of(LatentEstimate.of(mixed))));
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
