package io.copse.kernels.forecast;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.statespace.Filter;
import io.copse.kernels.statespace.FilteredState;
import io.copse.kernels.statespace.Readout;
import io.copse.kernels.temporal.Combination;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.kernels.temporal.Structure;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What each structure forecast for the latest rows of one series, from origins that roll through them (Tashman, 2000,
 * "Out-of-sample tests of forecasting accuracy"). All but the scale are on that scale.
 *
 * @param steps how far ahead each trial was, in the series' usual gaps
 * @param progress from 0 to 1, where each trial's row lies among those held out
 * @param independent about how many independent errors the overlapping trials are worth
 * @param adjustment what known drivers do to each trial, once it is restored from the scale
 */
public record Backtest(
        PowerScale scale,
        double[] labels,
        double[] steps,
        double[] progress,
        Map<Structure, LatentGaussians> forecasts,
        double independent,
        Adjustment adjustment)
        implements Serializable {
    private static final int HORIZONS = 12;
    private static final int SHORTEST_REACH = 8;
    private static final int MOST_HELD_OUT = Sampling.RECENT_ROWS / 2;

    /** How many of a series' rows precede the first origin. */
    public static int firstOrigin(int rows) {
        return rows - Math.min(Math.min(rows / 3, MOST_HELD_OUT), 2 * reach(rows));
    }

    /**
     * Forecasts from several origins.
     *
     * @param history the rows that forecasts start from, in which outliers weigh next to nothing
     * @param weights of the same rows as trials; 0 for those that are not to be scored
     */
    public static Backtest run(
            Combination combination,
            PowerScale scale,
            Rows history,
            double[] weights,
            Adjustment adjustment,
            int mostOrigins) {
        int first = firstOrigin(history.count());
        int heldOut = history.count() - first;
        int[] origins = IntStream.range(0, mostOrigins)
                .map(at -> first + at * heldOut / mostOrigins)
                .distinct()
                .filter(origin -> origin < history.count())
                .toArray();
        double[] times = history.points().column(Sampling.TIME);
        int[][] targets = Arrays.stream(origins)
                .mapToObj(origin -> IntStream.rangeClosed(1, HORIZONS)
                        .map(at -> origin
                                - 1
                                + (int) Math.ceil(reach(times.length) * Math.pow((double) at / HORIZONS, 1.5)))
                        .distinct()
                        .filter(row -> row < times.length && times[row] > times[origin - 1] && weights[row] > 0)
                        .toArray())
                .toArray(int[][]::new);
        int[] rows = Arrays.stream(targets).flatMapToInt(Arrays::stream).toArray();
        double gap = Sampling.of(history).gap();
        double[] steps = IntStream.range(0, origins.length)
                .boxed()
                .flatMapToDouble(at ->
                        Arrays.stream(targets[at]).mapToDouble(row -> (times[row] - times[origins[at] - 1]) / gap))
                .toArray();
        Points queries = history.points().select(rows);
        Map<Structure, LatentGaussians> forecasts = new TreeMap<>();
        for (Structure structure : combination.structures()) {
            List<Combination.Member> members = combination.membersOf(structure);
            LatentGaussians mixed = LatentGaussians.mix(
                    members.stream()
                            .map(member -> forecast(member.model(), history, origins, targets, queries))
                            .toList(),
                    members.stream().mapToDouble(Combination.Member::share).toArray());
            Arrays.setAll(mixed.noise(), trial -> mixed.noise()[trial] / weights[rows[trial]]);
            Arrays.setAll(
                    mixed.variance(),
                    trial -> mixed.variance()[trial] * adjustment.varianceFactors()[rows[trial]]);
            forecasts.put(structure, mixed);
        }
        // Origins that are closer together than the horizon make much the same error.
        double spacing = (double) heldOut / Math.max(1, origins.length);
        double independent = origins.length
                * Arrays.stream(steps)
                        .map(ahead -> Math.min(1, spacing / ahead))
                        .average()
                        .orElse(0);
        return new Backtest(
                scale,
                Indices.select(history.labels(), rows),
                steps,
                Vectors.of(rows.length, trial -> (rows[trial] - first + 0.5) / heldOut),
                forecasts,
                independent,
                adjustment.select(rows));
    }

    public int count() {
        return labels.length;
    }

    Backtest select(int[] trials) {
        Map<Structure, LatentGaussians> selected = new TreeMap<>();
        forecasts.forEach((structure, forecast) -> selected.put(structure, forecast.select(trials)));
        return new Backtest(
                scale,
                Indices.select(labels, trials),
                Indices.select(steps, trials),
                Indices.select(progress, trials),
                selected,
                independent * trials.length / Math.max(1, count()),
                adjustment.select(trials));
    }

    /** The farthest that is forecast, in rows. */
    private static int reach(int rows) {
        return Math.min(Math.min(rows / 3, MOST_HELD_OUT / 2), Math.max(SHORTEST_REACH, rows / 6));
    }

    private static LatentGaussians forecast(
            SeriesModel model, Rows history, int[] origins, int[][] targets, Points queries) {
        Readout readout = new Readout(model, List.of(Readout.BlockRange.whole(model)), queries);
        Filter filter = new Filter(model);
        for (int at = 0, query = 0; at < origins.length; at++) {
            filter.observe(history, at == 0 ? 0 : origins[at - 1], origins[at]);
            FilteredState belief = filter.belief();
            for (int left = targets[at].length; left > 0; left--) {
                readout.forecast(query++, belief);
            }
        }
        Posterior posterior = readout.posteriors().get(0);
        return new LatentGaussians(
                posterior.mean(), posterior.variance(), Vectors.filled(queries.count(), model.noiseVariance()));
    }
}
