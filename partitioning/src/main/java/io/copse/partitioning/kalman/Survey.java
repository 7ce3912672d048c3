package io.copse.partitioning.kalman;

import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.series.SeriesSharding;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * What one pass over the sorted series shows.
 *
 * @param varies for each covariate, whether it changes within any series
 * @param gaps the usual gap of some series
 * @param counts the rows of some series
 * @param grid the greatest whole number that divides every gap; 0 if there is no gap, and negative if one is no whole number
 * @param spans from the first time to the last, summed over the series
 * @param intervals between distinct times, likewise
 * @param weekdays a bit for each day of the week that has a row
 */
record Survey(
        long rows,
        boolean[] varies,
        double[] gaps,
        double[] counts,
        double leastGap,
        long grid,
        double spans,
        long intervals,
        int weekdays,
        double leastLabel)
        implements Serializable {
    private static final int SERIES_LISTED = 16;

    /** In clock time. */
    static Survey of(Distributed<SeriesSharding.Sorted> shards, SeriesFrame frame) {
        return merge(
                shards.collect(
                        "Sorting the series",
                        shard -> merge(
                                frame.columns().splitByKey(shard.block()).stream()
                                        .map(series -> of(frame.clocked(frame.source(series.rows()))))
                                        .toList(),
                                SERIES_LISTED)),
                Integer.MAX_VALUE);
    }

    /** The median over the series. */
    double step(double otherwise) {
        return gaps.length == 0 ? otherwise : lowerMedian(gaps);
    }

    double usualRows() {
        return lowerMedian(counts);
    }

    private static Survey of(Rows series) {
        double[] times = Vectors.distinct(Arrays.stream(series.points().column(Sampling.TIME)));
        double[] gaps = Vectors.of(times.length - 1, at -> times[at + 1] - times[at]);
        boolean[] varies = new boolean[series.dimensions() - 1];
        for (int covariate = 0; covariate < varies.length; covariate++) {
            double[] values = series.points().column(1 + covariate);
            varies[covariate] = Arrays.stream(values).anyMatch(value -> Double.compare(value, values[0]) != 0);
        }
        return new Survey(
                series.count(),
                varies,
                gaps.length == 0 ? gaps : new double[] {Sampling.of(series).gap()},
                new double[] {series.count()},
                Arrays.stream(gaps).min().orElse(Double.POSITIVE_INFINITY),
                Arrays.stream(gaps)
                        .mapToLong(gap -> gap == Math.rint(gap) && gap < Long.MAX_VALUE ? (long) gap : -1)
                        .reduce(0, Survey::commonGrid),
                times[times.length - 1] - times[0],
                gaps.length,
                Arrays.stream(times)
                        .mapToInt(time -> 1 << Math.floorMod((long) Math.floor(time / Unit.DAY.seconds()), 7))
                        .reduce(0, (some, more) -> some | more),
                Arrays.stream(series.labels()).min().orElseThrow());
    }

    private static Survey merge(List<Survey> parts, int listed) {
        boolean[] varies = new boolean[parts.get(0).varies.length];
        parts.forEach(part -> IntStream.range(0, varies.length).forEach(at -> varies[at] |= part.varies[at]));
        return new Survey(
                parts.stream().mapToLong(Survey::rows).sum(),
                varies,
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.gaps))
                        .limit(listed)
                        .toArray(),
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.counts))
                        .limit(listed)
                        .toArray(),
                parts.stream().mapToDouble(Survey::leastGap).min().orElseThrow(),
                parts.stream().mapToLong(Survey::grid).reduce(0, Survey::commonGrid),
                parts.stream().mapToDouble(Survey::spans).sum(),
                parts.stream().mapToLong(Survey::intervals).sum(),
                parts.stream().mapToInt(Survey::weekdays).reduce(0, (some, more) -> some | more),
                parts.stream().mapToDouble(Survey::leastLabel).min().orElseThrow());
    }

    private static long commonGrid(long one, long other) {
        return one < 0 || other < 0 ? -1 : ArithmeticUtils.gcd(one, other);
    }

    private static double lowerMedian(double[] values) {
        return Arrays.stream(values).sorted().toArray()[(values.length - 1) / 2];
    }
}
