package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.StateSpaceModel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A field's rows by time and then by site.
 *
 * @param sites the distinct places
 * @param starts the first row of each time, and then the number of rows
 */
public record SiteReadings(Rows rows, Points sites, int[] siteOf, int[] starts) {
    /** From rows in a random order, which the sites then have too. */
    public static SiteReadings of(Rows rows, int axes) {
        Points given = FieldModel.placesOf(rows.points(), axes);
        // Adding 0.0 turns -0.0 into it, so that both are one place, or one time.
        Points places = new Points(
                Arrays.stream(given.values()).map(value -> value + 0.0).toArray(), given.count(), axes);
        int[] firsts = places.firstEqual();
        int[] distinct = IntStream.range(0, firsts.length)
                .filter(row -> firsts[row] == row)
                .toArray();
        int[] siteOf = Arrays.stream(firsts)
                .map(first -> Arrays.binarySearch(distinct, first))
                .toArray();
        return sorted(rows, places.select(distinct), siteOf);
    }

    /** Some of the rows, among the same sites. */
    public SiteReadings select(int[] kept) {
        return sorted(rows.select(kept), sites, Indices.select(siteOf, kept));
    }

    private static SiteReadings sorted(Rows rows, Points sites, int[] siteOf) {
        double[] times = Vectors.of(rows.count(), row -> rows.points().get(row, StateSpaceModel.TIME) + 0.0);
        int[] order = IntStream.range(0, times.length)
                .boxed()
                .sorted(Comparator.<Integer>comparingDouble(row -> times[row]).thenComparingInt(row -> siteOf[row]))
                .mapToInt(row -> row)
                .toArray();
        int[] starts = IntStream.rangeClosed(0, order.length)
                .filter(at -> at == 0 || at == order.length || times[order[at]] != times[order[at - 1]])
                .toArray();
        return new SiteReadings(rows.select(order), sites, Indices.select(siteOf, order), starts);
    }

    public int times() {
        return starts.length - 1;
    }

    public int mostAtOneTime() {
        return IntStream.range(0, times())
                .map(time -> starts[time + 1] - starts[time])
                .max()
                .orElse(0);
    }

    /** How many consecutive times hold about so many rows, but no fewer than the least if there are as many. */
    public int timesHolding(int wantedRows, int least) {
        return (int) Math.min(times(), Math.max(least, (long) wantedRows * times() / rows.count()));
    }

    double time(int index) {
        return rows.points().get(starts[index], StateSpaceModel.TIME);
    }

    int[] at(int time) {
        return IntStream.range(starts[time], starts[time + 1]).toArray();
    }
}
