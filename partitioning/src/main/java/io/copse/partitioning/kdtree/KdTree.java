package io.copse.partitioning.kdtree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Points;
import java.io.Serializable;

/**
 * A KD-tree (Bentley, 1975) whose leaves tile all of space. Branches are numbered parents first, from the root at 0; in
 * {@code children}, leaf {@code i} is written {@code ~i}.
 *
 * @param dimensions what each branch compares with its threshold, or {@link #TIE}
 * @param children the lower and the upper child of each branch
 */
public record KdTree(int[] dimensions, double[] thresholds, int[] children) implements Serializable {
    /** A branch over identical points, which no plane parts. Its threshold is the share of rows on its lower side. */
    static final int TIE = -1;

    /** Cuts the points into leaves of at most {@code maxRows}, and returns each leaf's points too. */
    public static Cut cut(Points points, int maxRows) {
        return new KdSplitter(points, maxRows).cut();
    }

    public static KdTree read(BinaryReader in) {
        int[] dimensions = in.readInts();
        KdTree tree = new KdTree(dimensions, in.readDoubles(dimensions.length), in.readInts());
        in.require(tree.children.length == 2 * dimensions.length, "a tree with missing branches");
        for (int at = 0; at < tree.children.length; at++) {
            int child = tree.children[at];
            in.require(
                    child < 0 ? ~child < tree.leaves() : child > at / 2 && child < dimensions.length, "a broken tree");
        }
        return tree;
    }

    public void write(BinaryWriter out) {
        out.writeInts(dimensions);
        out.writeDoubles(thresholds);
        out.writeInts(children);
    }

    public int leaves() {
        return dimensions.length + 1;
    }

    /** The leaf that holds a query; of several leaves of identical points, the first. */
    public int leafOf(Points points, int point) {
        int node = root();
        while (node >= 0) {
            node = children[2 * node + (dimensions[node] != TIE && isUpper(node, points, point) ? 1 : 0)];
        }
        return ~node;
    }

    /** The leaf that owns a training row; the row's hash shares identical points out among their leaves. */
    public int ownerOf(Points points, int point, long hash) {
        int node = root();
        while (node >= 0) {
            boolean upper = dimensions[node] == TIE
                    ? Hashes.uniform(Hashes.combine(hash, node)) >= thresholds[node]
                    : isUpper(node, points, point);
            node = children[2 * node + (upper ? 1 : 0)];
        }
        return ~node;
    }

    int root() {
        return dimensions.length == 0 ? ~0 : 0;
    }

    private boolean isUpper(int branch, Points points, int point) {
        return points.get(point, dimensions[branch]) > thresholds[branch];
    }

    /** A tree, and for each leaf the ascending indices of its points. */
    public record Cut(KdTree tree, int[][] members) {}
}
