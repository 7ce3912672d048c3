package io.copse.partitioning.specialist.hierarchical;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.specialist.hierarchical.Ancestry;
import io.copse.kernels.specialist.hierarchical.BaseKernel;
import io.copse.kernels.specialist.hierarchical.HierarchicalGp;
import io.copse.kernels.specialist.hierarchical.HierarchyNode;
import io.copse.kernels.specialist.hierarchical.Message;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.FoldPlan;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Message passing across executors. One job brings each subtree's message to the driver, which solves the top of the
 * tree; a second hands each subtree its {@link Ancestry}. A lone subtree needs only the second.
 */
final class Passes {
    private static final Message FAILED = Message.ofLoss(Double.NaN, 1);

    private final LandmarkTree top;
    private final int dimensions;
    private final Distributed<Subtree> subtrees;
    private final Engine engine;
    private final Engine.Shared<Points[]> landmarksAbove;

    Passes(Placement placement, Distributed<Block> blocks, Engine engine) {
        top = placement.top();
        dimensions = placement.coordinates().dimensions();
        subtrees = placement.subtrees(blocks, engine);
        this.engine = engine;
        landmarksAbove = engine.share(IntStream.range(0, isSplit() ? top.tree().leaves() : 0)
                .mapToObj(top::landmarksAbove)
                .toArray(Points[]::new));
    }

    /** The negative log likelihood, NaN for a kernel too extreme to compute with, and its gradient. */
    record LossGradient(double loss, double[] gradient) implements Serializable {
        private static LossGradient failed(BaseKernel base) {
            return new LossGradient(Double.NaN, new double[base.kernel().parameters().length + 1]);
        }
    }

    /** The gradient is laid out as by {@link HierarchicalGp#gradient}. */
    LossGradient slope(BaseKernel base) {
        HierarchicalGp solvedTop;
        try {
            solvedTop = solveTop(base);
        } catch (ArithmeticException tooExtreme) {
            return LossGradient.failed(base);
        }
        Engine.Shared<Ancestry[]> ancestries = share(solvedTop);
        List<LossGradient> slopes = subtrees.collect(
                "Differentiating the likelihood",
                subtree -> slopeOf(subtree, base, ancestries.get()[subtree.shard()]));
        double[] gradient = solvedTop.gradient(0);
        for (LossGradient slope : slopes) {
            if (Double.isNaN(slope.loss)) {
                return slope;
            }
            for (int parameter = 0; parameter < gradient.length; parameter++) {
                gradient[parameter] += slope.gradient[parameter];
            }
        }
        return new LossGradient(slopes.get(0).loss, gradient);
    }

    Distributed<Subtree.TrainedSubtree> finish(BaseKernel base, FoldPlan.TrialRows trials) {
        Engine.Shared<Ancestry[]> ancestries = share(solveTop(base));
        return subtrees.map(subtree -> subtree.finish(base, ancestries.get()[subtree.shard()], trials));
    }

    private boolean isSplit() {
        return top.tree().leaves() > 1;
    }

    private HierarchicalGp solveTop(BaseKernel base) {
        Engine.Shared<Points[]> above = landmarksAbove;
        List<Message> messages = isSplit()
                ? subtrees.collect(
                        "Passing messages up", subtree -> messageOf(subtree, base, above.get()[subtree.shard()]))
                : List.of(Message.ofLoss(0, 1));
        if (messages.stream().anyMatch(message -> Double.isNaN(message.loss()))) {
            throw new ArithmeticException("A subtree's covariance matrix is not positive definite.");
        }
        Rows none = Block.empty(dimensions).rows();
        return new HierarchicalGp(base, top.over(shard -> new HierarchyNode.RemoteNode(messages.get(shard))), none);
    }

    private Engine.Shared<Ancestry[]> share(HierarchicalGp solvedTop) {
        return engine.share(solvedTop.ancestries().toArray(Ancestry[]::new));
    }

    private static Message messageOf(Subtree subtree, BaseKernel base, Points landmarksAbove) {
        try {
            return HierarchicalGp.messageOf(base, subtree.tree(), subtree.distinct(), landmarksAbove);
        } catch (ArithmeticException tooExtreme) {
            return FAILED;
        }
    }

    private static LossGradient slopeOf(Subtree subtree, BaseKernel base, Ancestry ancestry) {
        try {
            HierarchicalGp gp = subtree.condition(base, ancestry);
            return new LossGradient(gp.loss(), gp.gradient(ancestry.depth()));
        } catch (ArithmeticException tooExtreme) {
            return LossGradient.failed(base);
        }
    }
}
