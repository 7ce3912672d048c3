package io.copse.partitioning.kdtree;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;

/**
 * The leaves of a KD-tree as places that a query can be near.
 *
 * @param centres the mean of each leaf's points
 */
public record Cells(KdTree tree, Points centres) implements Serializable {
    public static Cells of(KdTree.Cut cut, Points points) {
        return new Cells(cut.tree(), centresOf(cut.members(), points));
    }

    public static Cells read(BinaryReader in) {
        KdTree tree = KdTree.read(in);
        double[] centres = in.readDoubles();
        in.require(centres.length % tree.leaves() == 0, "cells without centres");
        return new Cells(tree, new Points(centres, tree.leaves(), centres.length / tree.leaves()));
    }

    public void write(BinaryWriter out) {
        tree.write(out);
        out.writeDoubles(centres.values());
    }

    public int count() {
        return tree.leaves();
    }

    /**
     * For each query in turn, {@code asked} cells: the one that holds it, then the others by nearest centre.
     *
     * @param asked at most {@link #count()}
     */
    public int[] nearest(Points queries, int asked) {
        int[] nearest = new int[queries.count() * asked];
        NearestCells search = new NearestCells(this, queries, asked);
        for (int query = 0; query < queries.count(); query++) {
            System.arraycopy(search.of(query), 0, nearest, query * asked, asked);
        }
        return nearest;
    }

    static Points centresOf(int[][] groups, Points points) {
        Points centres = Points.zeros(groups.length, points.dimensions());
        for (int group = 0; group < groups.length; group++) {
            for (int member : groups[group]) {
                for (int dimension = 0; dimension < points.dimensions(); dimension++) {
                    centres.values()[group * points.dimensions() + dimension] +=
                            points.get(member, dimension) / groups[group].length;
                }
            }
        }
        return centres;
    }

    static double squaredDistance(Points points, int point, Points others, int other) {
        double sum = 0;
        for (int dimension = 0; dimension < points.dimensions(); dimension++) {
            double offset = points.get(point, dimension) - others.get(other, dimension);
            sum += offset * offset;
        }
        return sum;
    }
}
