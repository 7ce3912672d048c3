package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.Arrays;

/**
 * All ordered pairs of points less than some distance apart, each point with itself included: the pattern of a sparse
 * symmetric matrix, whose entries go in an array parallel to {@code partners}.
 *
 * @param starts where each point's partners begin, and then their total number
 * @param partners ascending for each point
 */
record Pairs(int[] starts, int[] partners) {

    static Pairs within(PointTree tree, double distance) {
        Points points = tree.points();
        int[][] near = new int[points.count()][];
        int[] starts = new int[points.count() + 1];
        for (int point = 0; point < near.length; point++) {
            near[point] = tree.within(points, point, distance);
            starts[point + 1] = Math.addExact(starts[point], near[point].length);
        }
        int[] partners = new int[starts[near.length]];
        for (int point = 0; point < near.length; point++) {
            System.arraycopy(near[point], 0, partners, starts[point], near[point].length);
        }
        return new Pairs(starts, partners);
    }

    int pointCount() {
        return starts.length - 1;
    }

    /** Where a pair's entry is, or a negative number if the points are too far apart to have one. */
    int indexOf(int point, int partner) {
        return Arrays.binarySearch(partners, starts[point], starts[point + 1], partner);
    }
}
