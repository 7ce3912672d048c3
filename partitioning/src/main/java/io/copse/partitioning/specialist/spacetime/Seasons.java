package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.temporal.SeriesLearner;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds the seasons that a field's places share, in the series of its mean over space. */
final class Seasons {
    /** Each costs the filter two states. */
    private static final int MOST_HARMONICS = 4;

    private Seasons() {}

    /**
     * In cycles per unit of time.
     *
     * @param times of the sample's rows
     * @param places of the same rows
     * @param calendar whether times are seconds
     */
    static double[] frequencies(double[] times, Points places, double[] labels, boolean calendar, long seed) {
        double[] anomalies = anomalies(places, labels);
        Map<Double, Double> means = IntStream.range(0, times.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        row -> times[row], TreeMap::new, Collectors.averagingDouble(row -> anomalies[row])));
        double origin = Arrays.stream(times).min().orElseThrow();
        double[] series = means.values().stream().mapToDouble(mean -> mean).toArray();
        Spread spread = Spread.of(series);
        if (!(spread.deviation() > 0)) {
            return new double[0];
        }
        Rows rows = Rows.unweighted(
                new Points(
                        means.keySet().stream()
                                .mapToDouble(time -> time - origin)
                                .toArray(),
                        series.length,
                        1),
                Arrays.stream(series)
                        .map(mean -> (mean - spread.mean()) / spread.deviation())
                        .toArray());
        return SeriesLearner.of("", calendar, List.of(), false, seed).seasonalFrequencies(rows, MOST_HARMONICS);
    }

    /** Less the mean of the other rows at the place, so that it matters little which places were read at a time. */
    private static double[] anomalies(Points places, double[] labels) {
        int[] firsts = places.firstEqual();
        double[] sums = new double[labels.length];
        int[] counts = new int[labels.length];
        for (int row = 0; row < labels.length; row++) {
            sums[firsts[row]] += labels[row];
            counts[firsts[row]]++;
        }
        return Vectors.of(labels.length, row -> labels[row] - (sums[firsts[row]] - labels[row]) / counts[firsts[row]]);
    }
}
