package io.copse.partitioning.specialist.shared;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Matern;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The lines that the rows lie on. They need not be evenly spaced.
 *
 * @param features those that are coordinates
 * @param lines for each of them, its distinct values, ascending
 */
public record Grid(int[] features, double[][] lines) implements Serializable {
    private static final int MOST_LINES = 100_000;

    /** Scattered points also lie on a grid, but fill only one cell of each line. */
    private static final int MOST_CELLS_PER_ROW = 20;

    /** Refuses scattered points in the name of the expert. */
    public static Grid recognise(String expert, TrainingTable table, int[] features) {
        Arrays.stream(features).forEach(table::requireCompleteNumber);
        double[][] lines = table.blocks()
                .reduce(
                        "Finding the grid",
                        new double[features.length][0],
                        block -> Arrays.stream(features)
                                .mapToObj(feature -> distinct(
                                        Arrays.stream(block.rows().points().column(feature))))
                                .toArray(double[][]::new),
                        (some, others) -> IntStream.range(0, some.length)
                                .mapToObj(axis -> union(some[axis], others[axis]))
                                .toArray(double[][]::new));
        Grid grid = new Grid(features, lines);
        if (Arrays.stream(lines).anyMatch(along -> along.length > MOST_LINES)
                || grid.cells() > MOST_CELLS_PER_ROW * table.rowCount()) {
            List<String> names = Arrays.stream(features)
                    .mapToObj(feature -> table.features().get(feature).name())
                    .toList();
            throw new InvalidInputException("Expert '" + expert + "' needs points on a grid, but '"
                    + String.join("' and '", names)
                    + "' look scattered: " + table.rowCount() + " rows have at least " + grid.describe(" and ")
                    + " distinct values. A grid has at most " + MOST_LINES + " lines each way and " + MOST_CELLS_PER_ROW
                    + " cells per row. Round the coordinates to the grid, or choose expert 'auto'.");
        }
        return grid;
    }

    /** The Matérn kernels to try along the axes: the one that was named, or all. */
    public static int[] maternOrders(String expert, Settings settings) {
        String kernel = settings.kernel().strip();
        if (!kernel.isEmpty() && !Matern.names().contains(kernel)) {
            throw new InvalidInputException("Expert '" + expert + "' cannot use the kernel '" + kernel
                    + "'. Choose one of " + String.join(", ", Matern.names()) + ", or leave it out.");
        }
        return kernel.isEmpty()
                ? new int[] {1, 2, 3}
                : new int[] {1 + Matern.names().indexOf(kernel)};
    }

    public static Grid read(BinaryReader in, int mostAxes) {
        int[] features = in.readInts();
        in.require(features.length >= 2 && features.length <= mostAxes, "a grid of the wrong shape");
        Grid grid = new Grid(
                features,
                Arrays.stream(features).mapToObj(feature -> in.readDoubles()).toArray(double[][]::new));
        in.require(grid.cells() > 0, "a grid of the wrong shape");
        return grid;
    }

    public void write(BinaryWriter out) {
        out.writeInts(features);
        Arrays.stream(lines).forEach(out::writeDoubles);
    }

    public long cells() {
        return Arrays.stream(lines).mapToLong(along -> along.length).reduce(1, (some, others) -> some * others);
    }

    /** The number of lines along each axis. */
    public String describe(String separator) {
        return Arrays.stream(lines).map(along -> String.valueOf(along.length)).collect(Collectors.joining(separator));
    }

    /** The coordinates of each point. */
    public Points place(Points points) {
        Points places = Points.zeros(points.count(), features.length);
        Arrays.setAll(places.values(), at -> coordinate(points, at / features.length, at % features.length));
        return places;
    }

    /** Adding 0.0 turns -0.0 into it, so that both are one line. */
    private double coordinate(Points points, int row, int axis) {
        return points.get(row, features[axis]) + 0.0;
    }

    /** The first line not before the point; failing that, the last. */
    public int line(Points points, int row, int axis) {
        return GridLines.near(lines[axis], coordinate(points, row, axis));
    }

    private static double[] union(double[] some, double[] others) {
        return distinct(DoubleStream.concat(Arrays.stream(some), Arrays.stream(others)));
    }

    /** Only the smallest are kept once there are too many, which merges alike in any order. */
    private static double[] distinct(DoubleStream values) {
        double[] lines = Vectors.distinct(values.map(value -> value + 0.0));
        return Arrays.copyOf(lines, Math.min(lines.length, MOST_LINES + 1));
    }
}
