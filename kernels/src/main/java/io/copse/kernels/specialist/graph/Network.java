package io.copse.kernels.specialist.graph;

import io.copse.kernels.data.Indices;
import io.copse.kernels.specialist.shared.banded.Band;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * An undirected graph with its nodes in an order that keeps neighbours close (Cuthill and McKee, 1969). It carries the
 * Matérn 1/2 field of Durrande et al. (2019), whose printed precision we correct so that a path gets the exponential kernel.
 *
 * @param places each original node's place in the order
 * @param earlier with {@code later}, the places that each edge joins
 */
public record Network(int[] places, int[] earlier, int[] later, double[] lengths) implements Serializable {
    /** An edge is at least this share of the median length, so that one of length 0 ties its nodes together. */
    private static final double SHORTEST = 1e-4;

    /** Loops are dropped, and of parallel edges the shortest counts. */
    public static Network of(int nodes, int[] from, int[] to, double[] lengths) {
        TreeMap<Long, Double> edges = new TreeMap<>();
        for (int edge = 0; edge < from.length; edge++) {
            if (from[edge] != to[edge]) {
                edges.merge(
                        (long) Math.min(from[edge], to[edge]) * nodes + Math.max(from[edge], to[edge]),
                        lengths[edge],
                        Math::min);
            }
        }
        int[] first =
                edges.keySet().stream().mapToInt(pair -> (int) (pair / nodes)).toArray();
        int[] second =
                edges.keySet().stream().mapToInt(pair -> (int) (pair % nodes)).toArray();
        int[] places = order(nodes, first, second);
        double shortest = SHORTEST * median(lengths);
        return new Network(
                places,
                IntStream.range(0, first.length)
                        .map(edge -> Math.min(places[first[edge]], places[second[edge]]))
                        .toArray(),
                IntStream.range(0, first.length)
                        .map(edge -> Math.max(places[first[edge]], places[second[edge]]))
                        .toArray(),
                edges.values().stream()
                        .mapToDouble(length -> Math.max(shortest, length))
                        .toArray());
    }

    public int nodes() {
        return places.length;
    }

    public int bandwidth() {
        return IntStream.range(0, earlier.length)
                .map(edge -> later[edge] - earlier[edge])
                .max()
                .orElse(0);
    }

    double typicalLength() {
        return median(lengths);
    }

    /** The lower half, by places. A node without edges is independent. */
    Band precision(double variance, double length) {
        Band precision = Band.zeros(nodes(), bandwidth(), 0);
        for (int edge = 0; edge < earlier.length; edge++) {
            double ratio = lengths[edge] / length;
            double own = 0.5 / Math.tanh(ratio) / variance;
            precision.add(earlier[edge], earlier[edge], own);
            precision.add(later[edge], later[edge], own);
            precision.add(later[edge], earlier[edge], -0.5 / Math.sinh(ratio) / variance);
        }
        for (int node = 0; node < nodes(); node++) {
            if (precision.get(node, node) == 0) {
                precision.add(node, node, 1 / variance);
            }
        }
        return precision;
    }

    /** Turns a derivative by the precision into that by the logarithm of the length. */
    double byLogLength(Band byPrecision, double variance, double length) {
        double sum = 0;
        for (int edge = 0; edge < earlier.length; edge++) {
            double ratio = lengths[edge] / length;
            double sinh = Math.sinh(ratio);
            sum += ratio
                    / sinh
                    * ((byPrecision.get(earlier[edge], earlier[edge]) + byPrecision.get(later[edge], later[edge]))
                                    / sinh
                            - byPrecision.get(later[edge], earlier[edge]) / Math.tanh(ratio));
        }
        return sum / (2 * variance);
    }

    private static double median(double[] lengths) {
        double[] positive =
                Arrays.stream(lengths).filter(length -> length > 0).sorted().toArray();
        return positive.length == 0 ? 1 : positive[positive.length / 2];
    }

    /** Breadth first through each component, from the far end of a search that began anywhere in it, and then reversed. */
    private static int[] order(int nodes, int[] first, int[] second) {
        int[] ends =
                IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
        int[][] touching = Indices.group(ends, nodes);
        int[][] neighbours = Arrays.stream(touching)
                .map(own -> Arrays.stream(own)
                        .mapToObj(end -> ends[(end + first.length) % ends.length])
                        .sorted(Comparator.comparingInt(node -> touching[node].length))
                        .mapToInt(node -> node)
                        .toArray())
                .toArray(int[][]::new);
        int[] queue = new int[nodes];
        int[] visits = new int[nodes];
        int placed = 0;
        for (int seed = 0; seed < nodes; seed++) {
            int start = seed;
            for (int visit = visits[seed] + 1; visit <= 3; visit++) {
                int end = placed;
                queue[end++] = start;
                visits[start] = visit;
                for (int next = placed; next < end; next++) {
                    for (int neighbour : neighbours[queue[next]]) {
                        if (visits[neighbour] < visit) {
                            visits[neighbour] = visit;
                            queue[end++] = neighbour;
                        }
                    }
                }
                start = queue[end - 1];
                placed = visit == 3 ? end : placed;
            }
        }
        int[] places = new int[nodes];
        IntStream.range(0, nodes).forEach(at -> places[queue[at]] = nodes - 1 - at);
        return places;
    }
}
