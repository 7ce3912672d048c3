package io.copse.partitioning.kalman;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.forecast.Backtest;
import io.copse.kernels.forecast.PowerScale;
import io.copse.kernels.statespace.Filter;
import io.copse.kernels.temporal.Combination;
import io.copse.kernels.temporal.CombinationLearner;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.kernels.temporal.Structure;
import io.copse.partitioning.table.LabelScale;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * All that is learned from the rows of one series.
 *
 * @param scale from the table's standardised labels to those that the models see
 * @param bad the stretches that are set aside as outliers
 * @param seasons the periods that the rows prove
 */
record SeriesFit(PowerScale scale, Combination combination, List<BadTimes> bad, List<Double> seasons) {
    /** An outlier keeps its row, and this share of its weight. */
    static final double OUTLIER_WEIGHT = 1e-12;

    /** With more rows, it hardly matters that the hyperparameters have seen the trials. */
    private static final int ROWS_TO_RELEARN = 400;

    private static final int MOST_BACKTEST_ROWS = 16_384;

    /** From the time of the first row to that of the last, as the kernel counts it. */
    record BadTimes(double from, double to) implements Serializable {}

    /** One model as it is. */
    static SeriesFit given(LabelScale scale, SeriesModel model) {
        return new SeriesFit(
                new PowerScale(1, 0, scale.center(), scale.spread()),
                Combination.of(model),
                List.of(),
                model.kernel().periods());
    }

    /** The rows as the models take them. */
    Rows prepare(Rows rows) {
        return scale.apply(weighed(rows, OUTLIER_WEIGHT, true));
    }

    /** Refuses rows on which the filter breaks down. */
    SeriesFit checkedOn(Rows rows) {
        if (!Double.isFinite(Filter.logLikelihood(combination.lead(), prepare(latest(rows))))) {
            throw SeriesLearner.lostPrecision();
        }
        return this;
    }

    /** A lone outlier is a trial like any other, as more will come; a bad stretch is not. */
    Backtest backtest(PreparedRows all, CombinationLearner learner, int origins) {
        int[] latest = Sampling.thinned(all.rows().count(), MOST_BACKTEST_ROWS, 0);
        Rows rows = all.rows().select(latest);
        Combination earlier = combination;
        if (rows.count() < ROWS_TO_RELEARN && !combination.structures().contains(Structure.GIVEN)) {
            Rows before = rows.select(Indices.range(Backtest.firstOrigin(rows.count())));
            earlier = learner.relearn(combination, scale.apply(without(bad, before)));
        }
        return Backtest.run(
                earlier,
                scale,
                prepare(rows),
                weighed(rows, 0, false).weights(),
                all.adjustment().select(latest),
                origins);
    }

    static Rows without(List<BadTimes> bad, Rows rows) {
        return bad.isEmpty()
                ? rows
                : rows.select(IntStream.range(0, rows.count())
                        .filter(row -> bad.stream().noneMatch(times -> holds(times, rows, row)))
                        .toArray());
    }

    static Rows latest(Rows rows) {
        return Sampling.thin(rows, MOST_BACKTEST_ROWS, 0);
    }

    private Rows weighed(Rows rows, double factor, boolean loneOnesToo) {
        double[] weights = rows.weights().clone();
        for (BadTimes times : bad) {
            IntStream.range(0, loneOnesToo || times.from < times.to ? weights.length : 0)
                    .filter(row -> holds(times, rows, row))
                    .forEach(row -> weights[row] = factor * rows.weights()[row]);
        }
        return new Rows(rows.points(), rows.labels(), weights);
    }

    private static boolean holds(BadTimes times, Rows rows, int row) {
        double time = rows.points().get(row, Sampling.TIME);
        return times.from <= time && time <= times.to;
    }
}
