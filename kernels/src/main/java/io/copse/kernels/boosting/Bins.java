package io.copse.kernels.boosting;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The places at which each column may be cut.
 *
 * @param borders for each column, ascending. There may be several grids of columns, each with a column for every dimension
 *     of the points. Their borders interleave, so that together they are finer than seven bits allow.
 */
public record Bins(double[][] borders) implements Serializable {
    /** A bin has seven bits. */
    public static final int MOST_BINS = 128;

    /** Up to so many bins a column. Half the borders share the rows evenly, and the rest the distinct values. Fine ones also cut the widest gap. */
    public static Bins of(Points points, int[] mostBins) {
        return of(points, mostBins, 1);
    }

    /** With so many grids for the dimensions that may have {@link #MOST_BINS}. One with few values needs only the first. */
    public static Bins of(Points points, int[] mostBins, int grids) {
        int dimensions = points.dimensions();
        double[][] borders = new double[grids * dimensions][0];
        for (int dimension = 0; dimension < dimensions; dimension++) {
            double[] all = bordersOf(
                    points.column(dimension),
                    mostBins[dimension] < MOST_BINS ? mostBins[dimension] : grids * (MOST_BINS - 1));
            int used = (all.length + MOST_BINS - 2) / (MOST_BINS - 1);
            for (int grid = 0; grid < used; grid++) {
                borders[grid * dimensions + dimension] = IntStream.iterate(grid, at -> at < all.length, at -> at + used)
                        .mapToDouble(at -> all[at])
                        .toArray();
            }
        }
        return new Bins(borders);
    }

    public static Bins read(BinaryReader in) {
        double[][] borders = new double[in.readCount(Integer.BYTES)][];
        Arrays.setAll(borders, column -> in.readDoubles());
        in.require(Arrays.stream(borders).allMatch(column -> column.length < MOST_BINS), "too many bins");
        return new Bins(borders);
    }

    public void write(BinaryWriter out) {
        out.writeInt(borders.length);
        Arrays.stream(borders).forEach(out::writeDoubles);
    }

    /** A bin is the number of borders below the value. */
    public BinnedRows bin(Points points) {
        return BinnedRows.of(points.count(), bytesOf(points));
    }

    /** For each column, those of its dimension that have borders. */
    int[][] grids(int dimensions) {
        return IntStream.range(0, borders.length)
                .mapToObj(column -> IntStream.iterate(
                                column % dimensions, other -> other < borders.length, other -> other + dimensions)
                        .filter(other -> borders[other].length > 0)
                        .toArray())
                .toArray(int[][]::new);
    }

    /** The same for each dimension that has any. */
    int[][] usableGrids(int dimensions) {
        return Arrays.stream(grids(dimensions), 0, dimensions)
                .filter(own -> own.length > 0)
                .toArray(int[][]::new);
    }

    /** By column and row. */
    byte[][] bytesOf(Points points) {
        byte[][] binned = columnsFor(points.count());
        for (int column = 0; column < borders.length; column++) {
            int dimension = column % points.dimensions();
            for (int row = 0; borders[column].length > 0 && row < points.count(); row++) {
                binned[column][row] = (byte) countBelow(borders[column], points.get(row, dimension));
            }
        }
        return binned;
    }

    /** Padded to whole words. Those without borders share one array of zeros. */
    byte[][] columnsFor(int rows) {
        byte[] zeros = new byte[Long.BYTES * BinnedRows.wordsFor(rows)];
        return Arrays.stream(borders)
                .map(own -> own.length == 0 ? zeros : zeros.clone())
                .toArray(byte[][]::new);
    }

    private static double[] bordersOf(double[] values, int bins) {
        Arrays.sort(values);
        double[] distinct = IntStream.range(0, values.length)
                .filter(at -> at == 0 || values[at] > values[at - 1])
                .mapToDouble(at -> values[at] + 0.0)
                .toArray();
        boolean fine = bins >= MOST_BINS - 1;
        int half = (fine ? bins - 1 : bins) / 2;
        // Fine borders of the two kinds alternate evenly. Coarse ones reach further into the tails instead.
        int spacing = bins > MOST_BINS ? half + 1 : half;
        IntStream above = distinct.length <= bins
                ? IntStream.range(1, distinct.length)
                : IntStream.concat(
                        IntStream.rangeClosed(1, half)
                                .map(step -> 1
                                        + countBelow(
                                                distinct, values[(int) ((long) step * values.length / (half + 1))])),
                        IntStream.rangeClosed(1, half).map(step -> (int) ((step - 0.5) * distinct.length / spacing)));
        IntStream widestGap = IntStream.range(1, fine ? distinct.length : 0)
                .reduce((best, at) -> distinct[at] - distinct[at - 1] > distinct[best] - distinct[best - 1] ? at : best)
                .stream();
        return IntStream.concat(above, widestGap)
                .filter(at -> at > 0 && at < distinct.length)
                .sorted()
                .distinct()
                .mapToDouble(at -> (distinct[at - 1] + distinct[at]) / 2)
                .toArray();
    }

    /** A binary search by the sign of each difference, since a branch would be mispredicted half the time. */
    private static int countBelow(double[] ascending, double value) {
        int below = 0;
        for (int span = ascending.length + 1; span > 1; span -= span / 2) {
            below += (span / 2)
                    & (int) (Double.doubleToRawLongBits(ascending[below + span / 2 - 1] - value) >> (Long.SIZE - 1));
        }
        return below;
    }
}
