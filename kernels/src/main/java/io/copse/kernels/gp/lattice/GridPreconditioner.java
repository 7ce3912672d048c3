package io.copse.kernels.gp.lattice;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.neighbours.PointTree;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An approximate inverse covariance of the observed cells, in which each depends only on the nearest of those before it
 * (Vecchia, 1988). The order is random, so early cells reach far and carry the broad trends. Unlike the inverse for the
 * complete grid, it stays accurate beside gaps.
 */
final class GridPreconditioner {
    private static final int NEIGHBOURS = 20;

    /** For each observed cell: the cells that it depends on and then itself, and the weights that whiten it. */
    private final int[][] stencils;

    private final double[][] whiteners;

    /** @param covariance of the given cells, noise included */
    GridPreconditioner(double[] weights, int width, Function<int[], Triangle> covariance) {
        int[] cells = IntStream.range(0, weights.length)
                .filter(cell -> weights[cell] > 0)
                .toArray();
        int[] order = Indices.ascending(
                Arrays.stream(cells).mapToLong(cell -> Hashes.combine(0, cell)).toArray());
        int[] shuffled = Indices.select(cells, order);
        Points places = Points.zeros(cells.length, 2);
        int[] rankOf = new int[cells.length];
        for (int rank = 0; rank < cells.length; rank++) {
            int row = shuffled[rank] / width;
            places.set(rank, 0, row);
            places.set(rank, 1, shuffled[rank] % width);
            rankOf[order[rank]] = rank;
        }
        PointTree tree = new PointTree(places);
        stencils = new int[cells.length][];
        whiteners = new double[cells.length][];
        for (int at = 0; at < cells.length; at++) {
            int[] earlier = Indices.select(shuffled, tree.nearest(places, rankOf[at], NEIGHBOURS, rankOf[at]));
            stencils[at] = Arrays.copyOf(earlier, earlier.length + 1);
            stencils[at][earlier.length] = cells[at];
            double[] last = new double[stencils[at].length];
            last[earlier.length] = 1;
            whiteners[at] = Cholesky.of(covariance.apply(stencils[at])).backSubstitute(last);
        }
    }

    double[] apply(double[] values) {
        double[] result = new double[values.length];
        for (int at = 0; at < stencils.length; at++) {
            int[] cells = stencils[at];
            double[] whitener = whiteners[at];
            double innovation = 0;
            for (int i = 0; i < cells.length; i++) {
                innovation += whitener[i] * values[cells[i]];
            }
            for (int i = 0; i < cells.length; i++) {
                result[cells[i]] += whitener[i] * innovation;
            }
        }
        return result;
    }
}
