package io.copse.kernels.specialist.tucker;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The grid, and where each parameter lies in one vector: the {@link RbfScales}, then the log site variances of every
 * axis, then the factor of every axis.
 *
 * @param grids the inducing coordinates along each axis
 * @param ranks the number of columns in each axis's factor, at most its grid's size
 */
public record TuckerLayout(double[][] grids, int[] ranks) implements Serializable {
    static final int MOST_GRID_POINTS = 64;

    static TuckerLayout read(BinaryReader in, int dimensions) {
        int[] ranks = in.readInts();
        in.require(ranks.length == dimensions, "ranks for other axes");
        double[][] grids = new double[dimensions][];
        long core = 1;
        for (int axis = 0; axis < dimensions; axis++) {
            grids[axis] = in.readDoubles();
            core *= ranks[axis];
            in.require(
                    ranks[axis] > 0
                            && ranks[axis] <= grids[axis].length
                            && grids[axis].length <= MOST_GRID_POINTS
                            && core <= TuckerSearch.LARGEST_CORE,
                    "a grid or a rank out of range");
        }
        return new TuckerLayout(grids, ranks);
    }

    void write(BinaryWriter out) {
        out.writeInts(ranks);
        Arrays.stream(grids).forEach(out::writeDoubles);
    }

    int dimensions() {
        return ranks.length;
    }

    /** Often too many for a long. */
    double gridSize() {
        return Arrays.stream(grids).mapToDouble(grid -> grid.length).reduce(1, (size, side) -> size * side);
    }

    /** How far apart the core's entries lie along an axis; for {@link #dimensions}, their number. */
    int stride(int axis) {
        return Arrays.stream(ranks, 0, axis).reduce(1, (size, rank) -> size * rank);
    }

    int sitesAt(int axis) {
        return RbfScales.LENGTHS
                + dimensions()
                + Arrays.stream(grids, 0, axis).mapToInt(grid -> grid.length).sum();
    }

    int factorAt(int axis) {
        return sitesAt(dimensions())
                + IntStream.range(0, axis)
                        .map(earlier -> grids[earlier].length * ranks[earlier])
                        .sum();
    }

    int parameterCount() {
        return factorAt(dimensions());
    }
}
