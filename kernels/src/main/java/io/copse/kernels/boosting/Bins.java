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
 * @param borders for each column, ascending
 */
public record Bins(double[][] borders) implements Serializable {
    /** A bin has seven bits. */
    public static final int MOST_BINS = 128;

    /** Up to so many bins a column. Half the borders share the rows evenly, and the rest the distinct values. */
    public static Bins of(Points points, int[] mostBins) {
        return new Bins(IntStream.range(0, points.dimensions())
                .mapToObj(column -> bordersOf(points.column(column), mostBins[column]))
                .toArray(double[][]::new));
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
        byte[][] binned = new byte[borders.length][Long.BYTES * BinnedRows.wordsFor(points.count())];
        for (int row = 0; row < points.count(); row++) {
            for (int column = 0; column < borders.length; column++) {
                binned[column][row] = (byte) countBelow(borders[column], points.get(row, column));
            }
        }
        return BinnedRows.of(points.count(), binned);
    }

    private static double[] bordersOf(double[] values, int bins) {
        Arrays.sort(values);
        double[] distinct = IntStream.range(0, values.length)
                .filter(at -> at == 0 || values[at] > values[at - 1])
                .mapToDouble(at -> values[at] + 0.0)
                .toArray();
        int half = Math.min(bins, MOST_BINS - 1) / 2;
        IntStream above = distinct.length <= Math.min(bins, MOST_BINS)
                ? IntStream.range(1, distinct.length)
                : IntStream.range(1, half + 1)
                        .flatMap(step -> IntStream.of(
                                1 + countBelow(distinct, values[(int) ((long) step * values.length / (half + 1))]),
                                (int) ((step - 0.5) * distinct.length / half)));
        return above.filter(at -> at > 0 && at < distinct.length)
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
