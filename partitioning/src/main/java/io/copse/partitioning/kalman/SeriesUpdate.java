package io.copse.partitioning.kalman;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.drivers.OwnEffects;
import io.copse.partitioning.table.Block;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gives the series of a shard more rows, under the hyperparameters and drivers that they have. A new key borrows its relatives'.
 *
 * @param latest the instant up to which absent times may be zeros
 */
record SeriesUpdate(SeriesFrame frame, @Nullable Relatives relatives, double latest) {
    /** By ascending new code. */
    List<FittedSeries> apply(List<FittedSeries> known, int[] newCodes, Rows table) {
        Map<Integer, FittedSeries> all = new TreeMap<>();
        for (FittedSeries series : known) {
            int code = newCodes[series.key()];
            all.put(
                    code,
                    new FittedSeries(
                            series.range().with(code, series.range().rows()),
                            series.meanWeight(),
                            series.kept(),
                            series.effects()));
        }
        Block sorted = new Block(table, new long[table.count()])
                .select(Indices.ascending(table.points().column(frame.columns().time())));
        for (Block own : frame.columns().splitByKey(sorted)) {
            Rows source = frame.source(own.rows());
            all.compute(
                    frame.columns().keyOf(own.rows().points(), 0),
                    (key, series) -> series == null ? started(key, source) : extended(series, source, Double.NaN));
        }
        if (frame.absences().step() > 0) {
            all.replaceAll((key, series) -> extended(
                    series, Block.empty(1 + frame.columns().covariates().size()).rows(), latest));
        }
        return List.copyOf(all.values());
    }

    private FittedSeries started(int key, Rows source) {
        if (relatives == null) {
            throw new InvalidInputException(
                    "The rows have a series key that is new, and a model from before Copse 0.3 has nothing to lend it. Train again, or leave those rows out.");
        }
        KeyedRows series = KeyedRows.of(key, frame.absences().filled(source, Double.NaN, Double.NaN, frame.calendar()));
        PreparedRows prepared = frame.prepare(frame.expanded(series.source()));
        return FittedSeries.of(
                frame,
                series,
                prepared,
                relatives.lendTo(prepared.rows(), frame.kernelColumns()).checkedOn(prepared.rows()),
                relatives.step());
    }

    private FittedSeries extended(FittedSeries series, Rows given, double until) {
        FittedRange range = series.range();
        Rows past = series.source(frame);
        Rows added = withAbsent(
                KeyedRows.inUnitsOf(series.meanWeight(), given), past.select(new int[] {past.count() - 1}), until);
        if (added.count() == 0) {
            return series;
        }
        for (int attribute : frame.attributes()) {
            IntStream.range(0, added.count())
                    .forEach(row ->
                            added.points().set(row, 1 + attribute, past.points().get(0, 1 + attribute)));
        }
        Points clocked = frame.clocked(added.points());
        OwnEffects effects = series.effects();
        Rows filtered = range.scale()
                .apply(frame.filterRows(
                        added.at(effects == null ? clocked : series.recalled(frame, clocked)),
                        range.origin(),
                        effects));

        // Both sides are compared as the filter counts time, which rounds them alike.
        boolean exact = series.kept() != null;
        double[] replaced = Vectors.distinct(
                Arrays.stream((exact ? added : filtered).points().column(Sampling.TIME)));
        double[] times = (exact ? past : range.rows()).points().column(Sampling.TIME);
        int[] staying = IntStream.range(0, times.length)
                .filter(row -> Arrays.binarySearch(replaced, times[row]) < 0)
                .toArray();
        Rows rows = Rows.concat(List.of(range.rows().select(staying), filtered));
        int[] order = Indices.ascending(rows.points().column(Sampling.TIME));
        return FittedSeries.of(
                frame,
                range.with(range.key(), rows.select(order)),
                series.meanWeight(),
                Rows.concat(List.of(past.select(staying), added)).select(order),
                effects);
    }

    /** Only what follows the last known row is filled in: a correction says nothing of the days around it. */
    private Rows withAbsent(Rows added, Rows last, double until) {
        double[] times = added.points().column(Sampling.TIME);
        int earlier = (int) Arrays.stream(times)
                .filter(time -> time <= last.points().get(0, Sampling.TIME))
                .count();
        Rows later = frame.absences()
                .filled(
                        Rows.concat(List.of(
                                Rows.unweighted(last.points(), last.labels()),
                                added.select(
                                        IntStream.range(earlier, times.length).toArray()))),
                        Double.NaN,
                        until,
                        frame.calendar());
        return Rows.concat(List.of(
                added.select(Indices.range(earlier)),
                later.select(IntStream.range(1, later.count()).toArray())));
    }
}
