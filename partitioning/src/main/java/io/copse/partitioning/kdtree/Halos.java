package io.copse.partitioning.kdtree;

import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.apache.commons.math3.util.KthSelector;

/** A margin around each leaf of a tree. The rows in it are copied to the leaf, so that its border is not an edge. */
public final class Halos implements Serializable {
    private static final long serialVersionUID = 1L;

    private final KdTree tree;

    /** Squared; for a branch, the largest below it. */
    private final double[] leafReach;

    private final double[] branchReach;

    /** Chooses margins that each hold at most {@code share} times as many sampled points as their leaf. */
    public Halos(KdTree.Cut cut, Points sample, double share) {
        tree = cut.tree();
        leafReach = new double[tree.leaves()];
        branchReach = new double[tree.leaves() - 1];
        if (share > 0 && tree.leaves() > 1) {
            measure(tree.root(), cut, sample, share, new double[sample.count()], new double[sample.dimensions()][]);
        }
    }

    /**
     * Reports every leaf whose margin or inside holds the point.
     *
     * @param offsets scratch space, one zero per dimension
     */
    public void forEachLeafNear(Points points, int point, double[] offsets, IntConsumer leaves) {
        visit(tree.root(), 0, points, point, offsets, leaves);
    }

    private void visit(
            int node, double squaredDistance, Points points, int point, double[] offsets, IntConsumer leaves) {
        if (squaredDistance >= (node < 0 ? leafReach[~node] : branchReach[node])) {
            return;
        }
        if (node < 0) {
            leaves.accept(~node);
            return;
        }
        int dimension = tree.dimensions()[node];
        if (dimension == KdTree.TIE) {
            return;
        }
        double offset = points.get(point, dimension) - tree.thresholds()[node];
        int near = offset > 0 ? 1 : 0;
        visit(tree.children()[2 * node + near], squaredDistance, points, point, offsets, leaves);
        double before = offsets[dimension];
        offsets[dimension] = offset;
        double farther = squaredDistance + offset * offset - before * before;
        visit(tree.children()[2 * node + 1 - near], farther, points, point, offsets, leaves);
        offsets[dimension] = before;
    }

    /** Carries every sampled point's squared distance to the node's region down the tree, by dimension and in all. */
    private double measure(
            int node, KdTree.Cut cut, Points sample, double share, double[] distances, double[][] byDimension) {
        if (node < 0) {
            int rank = (int) Math.min(sample.count() - 1, (1 + share) * cut.members()[~node].length);
            leafReach[~node] = new KthSelector().select(distances, null, rank);
            return leafReach[~node];
        }
        int dimension = tree.dimensions()[node];
        if (dimension == KdTree.TIE) {
            return 0;
        }
        double[] before = byDimension[dimension];
        for (int side = 0; side < 2; side++) {
            double[] along = before == null ? new double[sample.count()] : before.clone();
            double[] total = Arrays.copyOf(distances, distances.length);
            for (int point = 0; point < total.length; point++) {
                double offset = sample.get(point, dimension) - tree.thresholds()[node];
                if ((offset > 0) != (side == 1)) {
                    total[point] += offset * offset - along[point];
                    along[point] = offset * offset;
                }
            }
            byDimension[dimension] = along;
            double reach = measure(tree.children()[2 * node + side], cut, sample, share, total, byDimension);
            branchReach[node] = Math.max(branchReach[node], reach);
        }
        byDimension[dimension] = before;
        return branchReach[node];
    }
}
