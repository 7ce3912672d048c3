package io.copse.kernels.gp.boosted;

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
    /** Up to so many bins a column. Half the borders share the rows evenly, and the rest the distinct values. */
    public static Bins of(Points points, int[] mostBins) {
        return new Bins(IntStream.range(0, points.dimensions())
                .mapToObj(column -> bordersOf(points.column(column), mostBins[column]))
                .toArray(double[][]::new));
    }

    public static Bins read(BinaryReader in) {
        double[][] borders = new double[in.readCount(Integer.BYTES)][];
        Arrays.setAll(borders, column -> in.readDoubles());
        return new Bins(borders);
    }

    public void write(BinaryWriter out) {
        out.writeInt(borders.length);
        Arrays.stream(borders).forEach(out::writeDoubles);
    }

    /** By column and row, the number of borders below the value. */
    public int[][] codes(Points points) {
        int[][] codes = new int[borders.length][points.count()];
        for (int column = 0; column < borders.length; column++) {
            for (int row = 0; row < points.count(); row++) {
                int found = Arrays.binarySearch(borders[column], points.get(row, column));
                codes[column][row] = found >= 0 ? found : -found - 1;
            }
        }
        return codes;
    }

    private static double[] bordersOf(double[] values, int bins) {
        Arrays.sort(values);
        double[] distinct = IntStream.range(0, values.length)
                .filter(at -> at == 0 || values[at] > values[at - 1])
                .mapToDouble(at -> values[at])
                .toArray();
        int half = bins / 2;
        IntStream above = distinct.length <= bins
                ? IntStream.range(1, distinct.length)
                : IntStream.range(1, half + 1)
                        .flatMap(step -> IntStream.of(
                                firstAbove(distinct, values[(int) ((long) step * values.length / (half + 1))]),
                                (int) ((step - 0.5) * distinct.length / half)));
        return above.filter(at -> at > 0 && at < distinct.length)
                .sorted()
                .distinct()
                .mapToDouble(at -> (distinct[at - 1] + distinct[at]) / 2)
                .toArray();
    }

    private static int firstAbove(double[] distinct, double value) {
        int found = Arrays.binarySearch(distinct, value);
        return found >= 0 ? found + 1 : -found - 1;
    }
}
