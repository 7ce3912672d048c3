package io.copse.kernels.specialist.golf;

import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Values in some cells of a grid. Cells are numbered with the first axis running fastest. The filters run along the last
 * axis, whose lines are called steps; a cell of the other axes is a site.
 *
 * @param lines of each axis, ascending
 * @param trust each cell's precision over that of a fully observed one: 1 at most, and 0 in a gap
 */
public record GappyGrid(double[][] lines, double[] values, double[] trust) {
    /**
     * A first guess at the gaps.
     *
     * @param depth the most cells that separate a gap's cell from a value
     */
    record RoughFill(double[] values, int depth) {}

    /** How far apart the numbers of neighbouring cells are along an axis. One past the last axis, the number of cells. */
    public static int stride(double[][] lines, int axis) {
        return Arrays.stream(lines, 0, axis).mapToInt(along -> along.length).reduce(1, Math::multiplyExact);
    }

    /** The cell that lies the given numbers of lines further along each axis, wrapping round at the edges. */
    public int shifted(int cell, int[] shifts) {
        int moved = 0;
        for (int axis = 0, stride = 1; axis < lines.length; stride *= lines[axis++].length) {
            moved += (cell / stride + shifts[axis]) % lines[axis].length * stride;
        }
        return moved;
    }

    /** The same grid with more gaps. */
    public GappyGrid without(boolean[] hidden) {
        return new GappyGrid(
                lines,
                Vectors.of(values.length, cell -> hidden[cell] ? 0 : values[cell]),
                Vectors.of(trust.length, cell -> hidden[cell] ? 0 : trust[cell]));
    }

    public int[] gaps() {
        return IntStream.range(0, trust.length).filter(cell -> trust[cell] == 0).toArray();
    }

    /** The values, with a guess in every gap. */
    public double[] completed() {
        return fillRoughly().values();
    }

    /** Of the values, or 0 if there are none. */
    double mean() {
        double total = Arrays.stream(trust).sum();
        return total > 0 ? Vectors.dot(values, trust) / total : 0;
    }

    /** An axis's lines in units of their mean spacing, so that priors and bounds need know no units. */
    double[] positions(int axis) {
        double[] along = lines[axis];
        double spacing = GridLines.spacing(along);
        return Arrays.stream(along).map(line -> (line - along[0]) / spacing).toArray();
    }

    /** Fills the gaps from their rims inwards, each cell with the mean of its neighbours that lie nearer to a value. */
    RoughFill fillRoughly() {
        double[] filled = values.clone();
        int[] depths = new int[filled.length];
        int[] parents = new int[filled.length];
        int[] queue = new int[filled.length];
        int queued = 0;
        for (int cell = 0; cell < filled.length; cell++) {
            if (trust[cell] > 0) {
                queue[queued++] = cell;
            } else {
                depths[cell] = -1;
            }
        }
        for (int next = 0; next < queued; next++) {
            int cell = queue[next];
            for (int axis = 0, stride = 1; axis < lines.length; stride *= lines[axis++].length) {
                for (int side = -1; side <= 1; side += 2) {
                    int line = cell / stride % lines[axis].length + side;
                    if (line < 0 || line == lines[axis].length) {
                        continue;
                    }
                    int neighbour = cell + side * stride;
                    if (depths[neighbour] < 0) {
                        depths[neighbour] = depths[cell] + 1;
                        queue[queued++] = neighbour;
                    }
                    if (depths[neighbour] > depths[cell]) {
                        parents[neighbour]++;
                        filled[neighbour] += (filled[cell] - filled[neighbour]) / parents[neighbour];
                    }
                }
            }
        }
        return new RoughFill(filled, queued == 0 ? 0 : depths[queue[queued - 1]]);
    }
}
