package io.copse.partitioning.kdtree;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.KthSelector;

/** Grows a {@link KdTree}: each branch cuts its widest dimension where both sides fill whole leaves equally. */
final class KdSplitter {
    /** If ties leave a side with less than this share of the points, a narrower dimension is tried. */
    private static final double LEAST_SIDE_SHARE = 0.125;

    /** The widths of a large set are estimated from about this many of its points. */
    private static final int WIDTH_SAMPLE = 4096;

    private final Points points;
    private final int maxRows;
    private final List<Split> splits = new ArrayList<>();
    private final List<int[]> children = new ArrayList<>();
    private final List<int[]> leaves = new ArrayList<>();

    KdSplitter(Points points, int maxRows) {
        this.points = points;
        this.maxRows = maxRows;
    }

    KdTree.Cut cut() {
        grow(Indices.range(points.count()));
        KdTree tree = new KdTree(
                splits.stream().mapToInt(Split::dimension).toArray(),
                splits.stream().mapToDouble(Split::threshold).toArray(),
                children.stream().flatMapToInt(Arrays::stream).toArray());
        return new KdTree.Cut(tree, leaves.toArray(int[][]::new));
    }

    private int grow(int[] members) {
        if (members.length <= maxRows) {
            leaves.add(members);
            return ~(leaves.size() - 1);
        }
        Split split = bestSplit(members);
        int[] lower = new int[split.lowerCount];
        int[] upper = new int[members.length - split.lowerCount];
        for (int i = 0, lowerCount = 0; i < members.length; i++) {
            boolean isLower = split.dimension == KdTree.TIE
                    ? i < split.lowerCount
                    : points.get(members[i], split.dimension) <= split.threshold;
            if (isLower) {
                lower[lowerCount++] = members[i];
            } else {
                upper[i - lowerCount] = members[i];
            }
        }
        int branch = splits.size();
        int[] pair = new int[2];
        splits.add(split);
        children.add(pair);
        pair[0] = grow(lower);
        pair[1] = grow(upper);
        return branch;
    }

    private Split bestSplit(int[] members) {
        int count = members.length;
        int leavesNeeded = (count - 1) / maxRows + 1;
        int wanted = (int) ((long) count * (leavesNeeded / 2) / leavesNeeded);
        Split best = new Split(KdTree.TIE, (double) wanted / count, wanted);
        int bestSide = 0;
        int[] narrowestFirst = Indices.ascending(variances(members));
        for (int i = narrowestFirst.length - 1; i >= 0 && bestSide < LEAST_SIDE_SHARE * count; i--) {
            Split split = splitNear(members, narrowestFirst[i], wanted);
            int side = Math.min(split.lowerCount, count - split.lowerCount);
            if (side > bestSide) {
                best = split;
                bestSide = side;
            }
        }
        return best;
    }

    /** The plane between distinct values that leaves closest to {@code wanted} points below it. */
    private Split splitNear(int[] members, int dimension, int wanted) {
        double[] values = Vectors.of(members.length, i -> points.get(members[i], dimension));
        if (Arrays.stream(values).allMatch(value -> value == values[0])) {
            return new Split(dimension, values[0], values.length);
        }
        double pivot = new KthSelector().select(values, null, wanted);
        int below = 0;
        int above = 0;
        double previous = Double.NEGATIVE_INFINITY;
        double next = Double.POSITIVE_INFINITY;
        for (double value : values) {
            if (value < pivot) {
                below++;
                previous = Math.max(previous, value);
            } else if (value > pivot) {
                above++;
                next = Math.min(next, value);
            }
        }
        int upTo = values.length - above;
        return above == 0 || (below > 0 && wanted - below <= upTo - wanted)
                ? new Split(dimension, between(previous, pivot), below)
                : new Split(dimension, between(pivot, next), upTo);
    }

    /** The midpoint, unless it rounds up to the upper value. */
    private static double between(double lower, double upper) {
        double middle = lower + (upper - lower) / 2;
        return middle < upper ? middle : lower;
    }

    private double[] variances(int[] members) {
        int width = points.dimensions();
        double[] sums = new double[width];
        double[] squares = new double[width];
        int used = 0;
        for (int i = 0; i < members.length; i += 1 + members.length / WIDTH_SAMPLE, used++) {
            for (int dimension = 0; dimension < width; dimension++) {
                double offset = points.get(members[i], dimension) - points.get(members[0], dimension);
                sums[dimension] += offset;
                squares[dimension] += offset * offset;
            }
        }
        for (int dimension = 0; dimension < width; dimension++) {
            squares[dimension] = (squares[dimension] - sums[dimension] * sums[dimension] / used) / used;
        }
        return squares;
    }

    private record Split(int dimension, double threshold, int lowerCount) {}
}
