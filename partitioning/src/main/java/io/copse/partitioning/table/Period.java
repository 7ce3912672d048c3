package io.copse.partitioning.table;

import static io.copse.kernels.Defaults.Later.LEAST_CLOCK_CORRELATION;
import static io.copse.kernels.Defaults.Later.MOMENTS;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.partitioning.settings.Limits;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.SpearmansCorrelation;

/**
 * The stretch of time that training rows cover.
 *
 * @param clocks the feature that orders the rows, and then any that run with it
 * @param moments the clocks' values in rows at even steps through that order
 * @param end later queries lie beyond the period
 * @param sentinel from here on, a value of the order stands for a missing one; NaN if none does
 */
public record Period(int[] clocks, Points moments, double end, double sentinel) implements Serializable {
    /** The period ends at most this share of its length after the last moment, or one mistyped year would hide all later rows. */
    private static final double MOST_OVERHANG = 0.05;

    private static final int CORRELATED_ROWS = 1024;

    /** Of an ordered table. */
    public static Period of(TrainingTable table) {
        int order = table.folds().order();
        Points rows = inOrder(table.sample(), order);
        Points few = atEvenSteps(rows, Math.min(CORRELATED_ROWS, rows.count()));
        int[] clocks = IntStream.concat(
                        IntStream.of(order),
                        IntStream.range(0, rows.dimensions())
                                .filter(feature -> feature != order
                                        && !table.features().get(feature).isCategory()
                                        && table.missing()[feature] == 0
                                        && !table.isConstant(feature)
                                        && new SpearmansCorrelation()
                                                        .correlation(few.column(order), few.column(feature))
                                                >= LEAST_CLOCK_CORRELATION))
                .toArray();
        return of(clocks, rows, table.greatest()[order], table.sentinels().high()[order]);
    }

    /** That of some of the table's rows. */
    public Period ofRows(Block some) {
        Points rows = inOrder(some, clocks[0]);
        return of(clocks, rows, rows.get(rows.count() - 1, clocks[0]), sentinel);
    }

    public static Period read(BinaryReader in, int features) {
        int[] clocks = in.readIndices(features);
        in.require(clocks.length > 0, "a period without a clock");
        return new Period(
                clocks,
                new Points(in.readDoubles(MOMENTS * clocks.length), MOMENTS, clocks.length),
                in.readDouble(),
                in.readDouble());
    }

    public void write(BinaryWriter out) {
        out.writeInts(clocks);
        out.writeDoubles(moments.values());
        out.writeDouble(end);
        out.writeDouble(sentinel);
    }

    /** The ascending indices of the queries that are not beyond the period, and of those that are. */
    public int[][] sides(Points queries) {
        return Indices.group(
                Arrays.stream(queries.column(clocks[0]))
                        .mapToInt(time -> time > end && !(time >= sentinel) ? 1 : 0)
                        .toArray(),
                2);
    }

    /** How far each query lies beyond the end, in lengths of the period. */
    public double[] leads(Points queries) {
        return Arrays.stream(queries.column(clocks[0]))
                .map(time -> Math.min(Limits.MAGNITUDE, (time - end) / length()))
                .toArray();
    }

    /** How far each moment lies before the end, in the same units. */
    public double[] ages() {
        return Arrays.stream(moments.column(0))
                .map(time -> (end - time) / length())
                .toArray();
    }

    private double length() {
        return Math.max(Math.ulp(end), end - moments.get(0, 0));
    }

    private static Period of(int[] clocks, Points inOrder, double greatest, double sentinel) {
        Points moments = atEvenSteps(inOrder, MOMENTS).columns(clocks);
        double last = moments.get(MOMENTS - 1, 0);
        return new Period(
                clocks, moments, Math.min(greatest, last + MOST_OVERHANG * (last - moments.get(0, 0))), sentinel);
    }

    private static Points inOrder(Block rows, int order) {
        double[] times = rows.rows().points().column(order);
        return rows.rows()
                .points()
                .select(Arrays.stream(Indices.ascending(times))
                        .filter(row -> !Double.isNaN(times[row]))
                        .toArray());
    }

    private static Points atEvenSteps(Points rows, int count) {
        return rows.select(IntStream.range(0, count)
                .map(step -> (int) ((step + 0.5) * rows.count() / count))
                .toArray());
    }
}
