package io.copse.partitioning.methods.field.lattice;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.gp.lattice.GridGp;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The lines that the rows lie on. They need not be evenly spaced.
 *
 * @param features the two that are coordinates
 * @param lines for each of them, its distinct values, ascending
 */
record Grid(int[] features, double[][] lines) implements Serializable {
    private static final int MOST_LINES = 100_000;

    /** Scattered points also lie on a grid, but fill only one cell of each line. */
    private static final int MOST_CELLS_PER_ROW = 20;

    static Grid recognise(TrainingTable table) {
        int[] features = coordinates(table.features());
        Arrays.stream(features).forEach(table::requireCompleteNumber);
        double[][] lines = table.blocks()
                .reduce(
                        "Finding the grid",
                        new double[2][0],
                        block -> Arrays.stream(features)
                                .mapToObj(feature -> distinct(
                                        Arrays.stream(block.rows().points().column(feature))))
                                .toArray(double[][]::new),
                        (some, others) -> new double[][] {union(some[0], others[0]), union(some[1], others[1])});
        Grid grid = new Grid(features, lines);
        if (Math.max(lines[0].length, lines[1].length) > MOST_LINES
                || grid.cells() > MOST_CELLS_PER_ROW * table.rowCount()) {
            throw new InvalidInputException("Expert 'lattice' needs points on a grid, but '"
                    + table.features().get(features[0]).name() + "' and '"
                    + table.features().get(features[1]).name() + "' look scattered: " + table.rowCount()
                    + " rows have at least " + lines[0].length + " and " + lines[1].length
                    + " distinct values. A grid has"
                    + " at most " + MOST_LINES + " lines each way and " + MOST_CELLS_PER_ROW
                    + " cells per row. Round the coordinates to the grid, or choose expert 'auto'.");
        }
        return grid;
    }

    static Grid read(BinaryReader in) {
        Grid grid = new Grid(in.readInts(), new double[][] {in.readDoubles(), in.readDoubles()});
        in.require(grid.features.length == 2 && grid.cells() > 0, "a grid of the wrong shape");
        return grid;
    }

    void write(BinaryWriter out) {
        out.writeInts(features);
        Arrays.stream(lines).forEach(out::writeDoubles);
    }

    long cells() {
        return (long) lines[0].length * lines[1].length;
    }

    /** The two coordinates of each point. */
    Points place(Points points) {
        Points places = Points.zeros(points.count(), 2);
        Arrays.setAll(places.values(), at -> coordinate(points, at / 2, at % 2));
        return places;
    }

    /** Adding 0.0 turns -0.0 into it, so that both are one line. */
    private double coordinate(Points points, int row, int axis) {
        return points.get(row, features[axis]) + 0.0;
    }

    /** The first line not before the point; failing that, the last. */
    int line(Points points, int row, int axis) {
        return GridGp.lineNear(lines[axis], coordinate(points, row, axis));
    }

    private static int[] coordinates(List<Feature> features) {
        boolean named = features.stream().anyMatch(feature -> feature.role() == Feature.Role.SPACE);
        int[] chosen = IntStream.range(0, features.size())
                .filter(feature -> !named || features.get(feature).role() == Feature.Role.SPACE)
                .toArray();
        if (chosen.length != 2) {
            throw new InvalidInputException("Expert 'lattice' needs exactly two coordinates, and got " + chosen.length
                    + ". Name them with spaceCols (--space).");
        }
        return chosen;
    }

    private static double[] union(double[] some, double[] others) {
        return distinct(DoubleStream.concat(Arrays.stream(some), Arrays.stream(others)));
    }

    /** Only the smallest are kept once there are too many, which merges alike in any order. */
    private static double[] distinct(DoubleStream values) {
        double[] sorted = values.map(value -> value + 0.0).sorted().toArray();
        return IntStream.range(0, sorted.length)
                .filter(at -> at == 0 || sorted[at] != sorted[at - 1])
                .limit(MOST_LINES + 1)
                .mapToDouble(at -> sorted[at])
                .toArray();
    }
}
