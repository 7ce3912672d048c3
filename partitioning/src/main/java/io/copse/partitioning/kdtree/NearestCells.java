package io.copse.partitioning.kdtree;

import io.copse.kernels.data.Points;
import java.util.Arrays;

/**
 * Finds the centres nearest a query by descending the tree. A centre lies within its leaf, so a branch whose region is
 * farther than those found is passed over. One thread's workspace.
 */
final class NearestCells {
    /** A region's distance is summed in another order than a centre's, and must not exceed it by rounding. */
    private static final double ROUNDING = 1 - 1e-9;

    private final KdTree tree;
    private final Points centres;
    private final Points queries;
    private final int[] found;
    private final double[] distances;
    private final double[] offsets;
    private int query;

    NearestCells(Cells cells, Points queries, int asked) {
        tree = cells.tree();
        centres = cells.centres();
        this.queries = queries;
        found = new int[asked];
        distances = new double[asked];
        offsets = new double[queries.dimensions()];
    }

    /** The query's own cell and then the others, of equal ones the lowest. Valid until the next call. */
    int[] of(int index) {
        query = index;
        found[0] = tree.leafOf(queries, query);
        if (found.length > 1) {
            Arrays.fill(distances, Double.POSITIVE_INFINITY);
            visit(tree.root(), 0);
        }
        return found;
    }

    private void visit(int node, double squaredDistance) {
        if (node < 0) {
            offer(~node);
            return;
        }
        int axis = tree.dimensions()[node];
        double offset = axis == KdTree.TIE ? 0 : queries.get(query, axis) - tree.thresholds()[node];
        int near = offset > 0 ? 1 : 0;
        visit(tree.children()[2 * node + near], squaredDistance);
        if (axis == KdTree.TIE) {
            visit(tree.children()[2 * node + 1], squaredDistance);
            return;
        }
        double before = offsets[axis];
        double farther = squaredDistance + offset * offset - before * before;
        if (!(ROUNDING * farther > distances[found.length - 1])) {
            offsets[axis] = offset;
            visit(tree.children()[2 * node + 1 - near], farther);
            offsets[axis] = before;
        }
    }

    private void offer(int cell) {
        if (cell == found[0]) {
            return;
        }
        double distance = Math.min(Double.MAX_VALUE, Cells.squaredDistance(queries, query, centres, cell));
        int slot = found.length;
        for (;
                slot > 1
                        && (distance < distances[slot - 1]
                                || (distance == distances[slot - 1] && cell < found[slot - 1]));
                slot--) {
            if (slot < found.length) {
                distances[slot] = distances[slot - 1];
                found[slot] = found[slot - 1];
            }
        }
        if (slot < found.length) {
            distances[slot] = distance;
            found[slot] = cell;
        }
    }
}
