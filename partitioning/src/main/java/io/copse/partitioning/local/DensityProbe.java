package io.copse.partitioning.local;

import static io.copse.kernels.Defaults.LargeTables.LEAST_PROBED_GAIN;
import static io.copse.kernels.Defaults.LargeTables.REGIONS;
import static io.copse.kernels.Defaults.LargeTables.REGION_ROWS;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;

/**
 * Tells what local experts would add on a very large table, without training them on it. A sample is too thin to show that,
 * so they are fitted to every row of a few small regions.
 */
final class DensityProbe {

    private DensityProbe() {}

    static boolean addsTo(
            Family.HoldoutHead rival, Target target, List<FamilyPrior> priors, Engine engine, FitContext context) {
        Coordinates coordinates = target.coordinates();
        Block rows = regions(target.table(), coordinates, priors.get(0).prior(), engine);
        Block placed = new Block(coordinates.ofTrainingRows(target.gaussian(rows)), rows.hashes());
        HeldOut local = RescaledHead.fit(
                        target, FamilyScreen.leaveOut(priors, placed, new FoldPlan.TrialRows(1, true), context), rows)
                .getValue();
        HeldOut together = HeldOut.join(List.of(rival.heldOut(FoldPlan.holdout(rows, true)), local));
        Objective loss = target.loss();
        double without = together.loss(
                loss, Blend.fixed(Vectors.of(together.estimates().size(), family -> family == 0 ? 1 : 0)));
        return together.loss(loss, Blend.fixed(Blend.fitWeights(together, loss))) < (1 - LEAST_PROBED_GAIN) * without;
    }

    /** The rows of some leaves at even steps through a KD-tree of the sample. Of billions of rows, a leaf is thinned too. */
    private static Block regions(TrainingTable table, Coordinates coordinates, ExpertPrior prior, Engine engine) {
        double rowsPerSampled = (double) table.rowCount() / table.sample().count();
        KdTree tree = KdTree.cut(
                        prior.embed(coordinates.ofTrainingRows(table.sample()).points()),
                        Math.max(2, (int) Math.round(1.5 * REGION_ROWS / rowsPerSampled)))
                .tree();
        int step = Math.max(1, tree.leaves() / REGIONS);
        double share = 2.0 * REGION_ROWS * tree.leaves() / (double) table.rowCount();
        Engine.Shared<Distributed.Task<Block, Block>> inRegions = engine.share(block -> {
            Points embedded = prior.embed(coordinates.ofTrainingRows(block).points());
            return block.select(Arrays.stream(block.lowestHashes(share))
                    .filter(row -> tree.ownerOf(embedded, row, block.hashes()[row]) % step == step / 2)
                    .toArray());
        });
        int dimensions = table.features().size();
        return Block.merge(
                List.of(table.blocks()
                        .reduce(
                                "Trying local experts",
                                Block.empty(dimensions),
                                block -> inRegions.get().apply(block),
                                (one, other) -> Block.concat(List.of(one, other), dimensions))),
                dimensions);
    }
}
