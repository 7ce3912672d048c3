package io.copse.partitioning.specialist.hierarchical;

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
import java.io.Serializable;
import java.util.Arrays;

/**
 * The rows of one shard and the tree over them, as an executor holds them between the passes of a fit.
 *
 * @param distinct the rows with those at one point merged, which the tree's leaves refer to
 */
record Subtree(int shard, Block block, Rows distinct, HierarchyNode tree, int leaves, int largestLeaf)
        implements Serializable {

    static Subtree of(int shard, Block block, int leafRows, int landmarks) {
        Repeats repeats = Repeats.of(block.rows());
        Rows distinct = repeats.merged();
        KdTree.Cut cut = KdTree.cut(distinct.points(), leafRows);
        HierarchyNode tree = LandmarkTree.of(cut, distinct.points(), landmarks)
                .over(leaf -> new HierarchyNode.Leaf(cut.members()[leaf]));
        int largest =
                Arrays.stream(cut.members()).mapToInt(rows -> rows.length).max().orElseThrow();
        return new Subtree(shard, block, distinct, tree, cut.tree().leaves(), largest);
    }

    HierarchicalGp condition(BaseKernel base, Ancestry ancestry) {
        return new HierarchicalGp(base, ancestry.above(tree), distinct);
    }

    /** Conditions on the final kernel, and predicts about the given share of the rows by leave-one-out. */
    TrainedSubtree finish(BaseKernel base, Ancestry ancestry, double trialShare) {
        HierarchicalGp gp = condition(base, ancestry);
        double noise = base.kernel().noiseVariance();
        Repeats repeats = Repeats.of(block.rows());
        int[] trialRows = block.lowestHashes(trialShare);
        int[] groups = Indices.select(repeats.groupOf(), trialRows);
        Posterior all = gp.leaveOneOut();
        Posterior withoutGroups = new Posterior(
                Indices.select(all.mean(), groups),
                Indices.select(all.variance(), groups),
                Indices.select(all.priorVariance(), groups));
        LatentEstimate leftOut = LatentEstimate.of(repeats.withOtherRepeats(withoutGroups, trialRows, noise), noise, 0);
        return new TrainedSubtree(
                HierarchicalShard.save(distinct, ancestry.above(tree)),
                new SubtreeReport(
                        block.count(),
                        leaves,
                        largestLeaf,
                        gp.loss(),
                        repeats.loss(noise),
                        HeldOut.of(block.rows().select(trialRows), leftOut)));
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
