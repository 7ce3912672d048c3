package io.copse.partitioning.specialist.hierarchical;

import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.gp.Repeats;
import io.copse.kernels.specialist.hierarchical.Ancestry;
import io.copse.kernels.specialist.hierarchical.BaseKernel;
import io.copse.kernels.specialist.hierarchical.HierarchicalGp;
import io.copse.kernels.specialist.hierarchical.HierarchyNode;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.kdtree.KdTree;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows of one shard and the tree over them, as an executor holds them between the passes of a fit.
 *
 * @param distinct the rows with those at one point merged, which the tree's leaves refer to
 */
record Subtree(
        int shard, Block block, Indicators classes, Rows distinct, HierarchyNode tree, int leaves, int largestLeaf)
        implements Serializable {

    static Subtree of(int shard, Block block, Indicators classes, int leafRows, int landmarks) {
        Rows distinct = Repeats.of(classes.standardised(block.rows())).merged();
        KdTree.Cut cut = KdTree.cut(distinct.points(), leafRows);
        HierarchyNode tree = LandmarkTree.of(cut, distinct.points(), landmarks)
                .over(leaf -> new HierarchyNode.Leaf(cut.members()[leaf]));
        int largest =
                Arrays.stream(cut.members()).mapToInt(rows -> rows.length).max().orElseThrow();
        return new Subtree(shard, block, classes, distinct, tree, cut.tree().leaves(), largest);
    }

    HierarchicalGp condition(BaseKernel base, Ancestry ancestry) {
        return new HierarchicalGp(base, ancestry.above(tree), distinct);
    }

    /** Conditions on the final kernel, and predicts the trial rows by leave-one-out. */
    TrainedSubtree finish(BaseKernel base, Ancestry ancestry, FoldPlan.TrialRows trials) {
        HierarchicalGp gp = condition(base, ancestry);
        double noise = base.kernel().noiseVariance();
        Repeats repeats = Repeats.of(classes.standardised(block.rows()));
        int[] trialRows = trials.among(block);
        int[] groups = Indices.select(repeats.groupOf(), trialRows);
        Posterior all = gp.leaveOneOut();
        LatentEstimate leftOut = LatentEstimate.sideBySide(IntStream.range(0, classes.outputs())
                .mapToObj(output -> {
                    Posterior withoutGroups = HierarchicalShard.outputOf(all, output, groups);
                    Repeats own = new Repeats(
                            repeats.rows().output(output), repeats.merged().output(output), repeats.groupOf());
                    return LatentEstimate.of(own.withOtherRepeats(withoutGroups, trialRows, noise), noise, 0);
                })
                .toList());
        return new TrainedSubtree(
                HierarchicalShard.save(distinct, ancestry.above(tree)),
                new SubtreeReport(
                        block.count(),
                        leaves,
                        largestLeaf,
                        gp.loss(),
                        repeats.loss(noise),
                        HeldOut.of(block.select(trialRows), List.of(leftOut))));
    }

    /** A shard in its saved form, and what the driver needs to know of it. */
    record TrainedSubtree(byte[] saved, SubtreeReport report) implements Serializable {}

    /**
     * @param wholeLoss the negative log likelihood of the distinct rows of all shards
     * @param repeatsLoss what this shard's repeated rows add to it
     */
    record SubtreeReport(long rows, int leaves, int largestLeaf, double wholeLoss, double repeatsLoss, HeldOut trial)
            implements Serializable {}
}
