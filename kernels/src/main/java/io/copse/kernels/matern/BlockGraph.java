package io.copse.kernels.matern;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which blocks each block is conditioned on. Blocks are chained greedily by nearest centre, and each takes the C - 1
 * nearest earlier ones as its predecessors. The first C blocks therefore form one region, and each later block another.
 *
 * @param regions the blocks of each region, in the chain's order, so that its predecessors come before a block
 */
record BlockGraph(int[][] regions) {

    static BlockGraph of(Points centres, int correlationDegree) {
        int degree = Math.min(correlationDegree, centres.count());
        int[] chain = chain(centres);
        int[][] regions = new int[chain.length - degree + 1][];
        for (int last = degree - 1; last < chain.length; last++) {
            int[] earlier = Arrays.copyOf(chain, last);
            IntStream nearest = Arrays.stream(Indices.ascending(distances(centres, chain[last], earlier)))
                    .limit(degree - 1)
                    .sorted();
            regions[last - degree + 1] = IntStream.concat(nearest, IntStream.of(last))
                    .map(place -> chain[place])
                    .toArray();
        }
        return new BlockGraph(regions);
    }

    /** A region's blocks from this place on are its own: it holds their prior and their rows. */
    int firstOwn(int region) {
        return region == 0 ? 0 : regions[region].length - 1;
    }

    private static int[] chain(Points centres) {
        int[] chain = Indices.range(centres.count());
        for (int next = 1; next < chain.length; next++) {
            int[] rest = Arrays.copyOfRange(chain, next, chain.length);
            int nearest = next + Indices.ascending(distances(centres, chain[next - 1], rest))[0];
            chain[nearest] = chain[next];
            chain[next] = rest[nearest - next];
        }
        return chain;
    }

    private static double[] distances(Points centres, int block, int[] others) {
        double[] squares = new double[others.length];
        for (int i = 0; i < others.length; i++) {
            for (int axis = 0; axis < centres.dimensions(); axis++) {
                squares[i] += Math.pow(centres.get(block, axis) - centres.get(others[i], axis), 2);
            }
        }
        return squares;
    }
}
