package io.copse.kernels.specialist.forest;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Trees that no longer change, as arrays over their nodes. A node's left child is the next node.
 *
 * @param columns the column of each node's {@link SplitRule}, or {@link #LEAF}
 * @param targets each node's right child, or each leaf's number
 */
record Forest(int[] roots, int[] columns, double[] thresholds, int[] levels, int[] targets) implements Serializable {
    private static final int LEAF = -1;

    static Forest of(List<ForestNode> trees, LeafSpace space) {
        int nodes =
                trees.stream().mapToInt(root -> root.find(node -> true).size()).sum();
        Forest forest =
                new Forest(new int[trees.size()], new int[nodes], new double[nodes], new int[nodes], new int[nodes]);
        for (int tree = 0, next = 0; tree < trees.size(); tree++) {
            forest.roots[tree] = next;
            next = forest.lay(trees.get(tree), next, space);
        }
        return forest;
    }

    static Forest read(BinaryReader in, int dimensions, int leaves) {
        int[] columns = in.readInts();
        int nodes = columns.length;
        Forest forest = new Forest(in.readIndices(nodes), columns, in.readDoubles(nodes), in.readInts(), in.readInts());
        in.require(forest.levels.length == nodes && forest.targets.length == nodes, "a tree with missing nodes");
        for (int node = 0; node < nodes; node++) {
            int target = forest.targets[node];
            in.require(
                    columns[node] == LEAF
                            ? target >= 0 && target < leaves
                            : columns[node] >= 0 && columns[node] < dimensions && target > node && target < nodes,
                    "a tree that leads nowhere");
        }
        return forest;
    }

    void write(BinaryWriter out) {
        out.writeInts(columns);
        out.writeInts(roots);
        out.writeDoubles(thresholds);
        out.writeInts(levels);
        out.writeInts(targets);
    }

    /** The number of the point's leaf in each tree. */
    int[] leavesOf(Points points, int point) {
        int[] leaves = new int[roots.length];
        for (int tree = 0; tree < roots.length; tree++) {
            int node = roots[tree];
            while (columns[node] != LEAF) {
                boolean left = SplitRule.goesLeft(points.get(point, columns[node]), thresholds[node], levels[node]);
                node = left ? node + 1 : targets[node];
            }
            leaves[tree] = targets[node];
        }
        return leaves;
    }

    /** Stores a subtree from the given index on, and returns the index after it. */
    private int lay(ForestNode node, int at, LeafSpace space) {
        if (node.isLeaf()) {
            columns[at] = LEAF;
            targets[at] = space.positionOf(node.slot);
            return at + 1;
        }
        SplitRule rule = node.fork().rule();
        columns[at] = rule.column();
        thresholds[at] = rule.threshold();
        levels[at] = rule.levels();
        targets[at] = lay(node.fork().left(), at + 1, space);
        return lay(node.fork().right(), targets[at], space);
    }

    /** Of the cuts of a numeric column. */
    DoubleStream thresholdsOf(int column) {
        return IntStream.range(0, columns.length)
                .filter(node -> columns[node] == column)
                .mapToDouble(node -> thresholds[node]);
    }
}
