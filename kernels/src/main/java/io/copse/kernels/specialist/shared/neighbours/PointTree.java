package io.copse.kernels.specialist.shared.neighbours;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A balanced KD-tree with a bounding box for each node, for finding neighbours. All leaves are at one depth, and the
 * children of node {@code n} are {@code 2n} and {@code 2n + 1}. Immutable.
 */
public final class PointTree {
    public static final int ROOT = 1;

    private static final int LEAF_POINTS = 12;

    private final Points points;
    private final int firstLeaf;
    private final int[][] membersOfLeaf;
    private final Points least;
    private final Points greatest;

    /** The lowest index of a point under each node. */
    private final int[] earliest;

    /** There must be at least one point. */
    public PointTree(Points points) {
        this.points = points;
        int leavesNeeded = (points.count() + LEAF_POINTS - 1) / LEAF_POINTS;
        firstLeaf = Integer.highestOneBit(2 * leavesNeeded - 1);
        membersOfLeaf = new int[firstLeaf][];
        least = Points.zeros(2 * firstLeaf, points.dimensions());
        greatest = Points.zeros(2 * firstLeaf, points.dimensions());
        earliest = new int[2 * firstLeaf];
        grow(ROOT, Indices.range(points.count()));
    }

    public Points points() {
        return points;
    }

    public boolean isLeaf(int node) {
        return node >= firstLeaf;
    }

    /** The indices of a leaf's points, which the caller must not change. */
    public int[] members(int leaf) {
        return membersOfLeaf[leaf - firstLeaf];
    }

    /** The points less than {@code radius} from a query, ascending. */
    public int[] within(Points queries, int query, double radius) {
        IntStream.Builder found = IntStream.builder();
        addWithin(ROOT, queries, query, radius, found);
        int[] indices = found.build().toArray();
        Arrays.sort(indices);
        return indices;
    }

    /** Of the first {@code among} points, the {@code count} nearest to a query, or all if there are no more. */
    public int[] nearest(Points queries, int query, int count, int among) {
        int[] nearest = new int[Math.min(count, among)];
        double[] distances = Vectors.filled(nearest.length, Double.POSITIVE_INFINITY);
        if (nearest.length > 0) {
            offerNearest(ROOT, queries, query, among, nearest, distances);
        }
        return nearest;
    }

    public double distance(int point, Points queries, int query) {
        double squares = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            double gap = points.get(point, axis) - queries.get(query, axis);
            squares += gap * gap;
        }
        return Math.sqrt(squares);
    }

    /** No point under the node is nearer to the query than this. */
    public double leastDistance(int node, Points queries, int query) {
        double squares = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            double value = queries.get(query, axis);
            double gap = Math.max(0, Math.max(least.get(node, axis) - value, value - greatest.get(node, axis)));
            squares += gap * gap;
        }
        return Math.sqrt(squares);
    }

    /** No point under the node is farther from the query than this. */
    public double greatestDistance(int node, Points queries, int query) {
        double squares = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            double value = queries.get(query, axis);
            double gap = Math.max(value - least.get(node, axis), greatest.get(node, axis) - value);
            squares += gap * gap;
        }
        return Math.sqrt(squares);
    }

    /** No point under one node is nearer than this to any under the other. */
    public double leastDistance(int node, int other) {
        double squares = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            double gap = Math.max(
                    least.get(node, axis) - greatest.get(other, axis),
                    least.get(other, axis) - greatest.get(node, axis));
            squares += gap > 0 ? gap * gap : 0;
        }
        return Math.sqrt(squares);
    }

    private void grow(int node, int[] members) {
        Points own = points.select(members);
        double[] lows = own.least();
        double[] highs = own.greatest();
        int widest = 0;
        for (int axis = 0; axis < lows.length; axis++) {
            least.set(node, axis, lows[axis]);
            greatest.set(node, axis, highs[axis]);
            widest = highs[axis] - lows[axis] > highs[widest] - lows[widest] ? axis : widest;
        }
        earliest[node] = Arrays.stream(members).min().orElseThrow();
        if (isLeaf(node)) {
            membersOfLeaf[node - firstLeaf] = members;
            return;
        }
        int[] sorted = Indices.select(members, Indices.ascending(own.column(widest)));
        grow(2 * node, Arrays.copyOf(sorted, sorted.length / 2));
        grow(2 * node + 1, Arrays.copyOfRange(sorted, sorted.length / 2, sorted.length));
    }

    private void addWithin(int node, Points queries, int query, double radius, IntStream.Builder found) {
        if (leastDistance(node, queries, query) >= radius) {
            return;
        }
        if (!isLeaf(node)) {
            addWithin(2 * node, queries, query, radius, found);
            addWithin(2 * node + 1, queries, query, radius, found);
            return;
        }
        for (int point : members(node)) {
            if (distance(point, queries, query) < radius) {
                found.add(point);
            }
        }
    }

    /** Keeps {@code nearest} and {@code distances} sorted by distance. */
    private void offerNearest(int node, Points queries, int query, int among, int[] nearest, double[] distances) {
        int last = nearest.length - 1;
        if (earliest[node] >= among || leastDistance(node, queries, query) >= distances[last]) {
            return;
        }
        if (!isLeaf(node)) {
            boolean upperFirst = leastDistance(2 * node + 1, queries, query) < leastDistance(2 * node, queries, query);
            int first = 2 * node + (upperFirst ? 1 : 0);
            offerNearest(first, queries, query, among, nearest, distances);
            offerNearest(first ^ 1, queries, query, among, nearest, distances);
            return;
        }
        for (int point : members(node)) {
            double distance = distance(point, queries, query);
            if (point < among && distance < distances[last]) {
                int slot = last;
                for (; slot > 0 && distances[slot - 1] > distance; slot--) {
                    distances[slot] = distances[slot - 1];
                    nearest[slot] = nearest[slot - 1];
                }
                distances[slot] = distance;
                nearest[slot] = point;
            }
        }
    }
}
