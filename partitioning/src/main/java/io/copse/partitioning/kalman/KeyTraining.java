package io.copse.partitioning.kalman;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.forecast.Backtest;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * The task that fits the series of one shard. A series that cannot be fitted is noted and does not stop the others.
 *
 * @param shared the pilot's model: for all series if {@code shareAll}, and otherwise for those that cannot be tuned
 * @param backtestShare the share of the series that are backtested
 */
record KeyTraining(
        SeriesColumns columns,
        SeriesFitter fitter,
        PackedFit shared,
        boolean shareAll,
        double typicalStep,
        double backtestShare,
        int origins)
        implements Serializable {

    /** What became of one series. */
    record SeriesReport(
            int key,
            int rows,
            int root,
            List<Double> seasons,
            List<SeriesWarning> mishaps,
            List<KernelNotes.SetAside> outliers)
            implements Serializable {}

    record KeysReport(List<SeriesReport> series, List<Backtest> backtests, double[] explained)
            implements Serializable {}

    record TrainedSeries(byte[] saved, KeysReport report) implements Serializable {}

    TrainedSeries fit(Block block) {
        SeriesModel sharedModel = shared.unpack(columns).combination().lead();
        List<FittedRange> stretches = new ArrayList<>();
        KeysReport report = new KeysReport(new ArrayList<>(), new ArrayList<>(), new double[columns.width()]);
        for (KeyedRows series : KeyedRows.split(block, columns)) {
            Rows rows = series.rows();
            List<SeriesWarning> mishaps = new ArrayList<>();
            Optional<SeriesFit> fitted = fit(rows, sharedModel, mishaps);
            fitted.ifPresent(fit -> {
                stretches.add(new FittedRange(
                        series.key(),
                        series.origin(),
                        Sampling.of(rows).gapOr(typicalStep),
                        fit.scale(),
                        fit.combination(),
                        fit.prepare(rows),
                        List.of()));
                Vectors.addScaled(report.explained, 1, fit.explained(rows, columns));
                if (Hashes.uniform(Hashes.combine(1, series.key())) < backtestShare && movedEarly(rows)) {
                    attempt(() -> fit.backtest(rows, fitter.learner(), origins)).ifPresent(report.backtests::add);
                }
            });
            report.series.add(new SeriesReport(
                    series.key(),
                    rows.count(),
                    fitted.map(fit -> fit.scale().root()).orElse(1),
                    fitted.map(SeriesFit::seasons).orElse(List.of()),
                    mishaps,
                    fitted.map(fit -> KernelNotes.SetAside.of(series.key(), series.origin(), fit))
                            .orElse(List.of())));
        }
        return new TrainedSeries(SeriesShard.save(stretches), report);
    }

    private Optional<SeriesFit> fit(Rows rows, SeriesModel sharedModel, List<SeriesWarning> mishaps) {
        if (rows.count() > 1 && Spread.of(rows.labels()).deviation() == 0) {
            mishaps.add(SeriesWarning.CONSTANT);
        }
        SeriesLearner learner = fitter.learner().learner();
        Optional<SeriesFit> fitted = Optional.empty();
        if (!shareAll) {
            fitted = attempt(() -> (learner.kernel().isEmpty() ? fitter.fit(rows, rows) : given(rows, learner::learn))
                    .checkedOn(rows));
            if (fitted.isEmpty()) {
                mishaps.add(SeriesWarning.UNTUNED);
            }
        }
        fitted = fitted.or(() -> attempt(
                () -> given(rows, scaled -> learner.borrow(sharedModel, scaled)).checkedOn(rows)));
        if (fitted.isEmpty()) {
            mishaps.clear();
            mishaps.add(SeriesWarning.FAILED);
        }
        return fitted;
    }

    /** A series that had not moved by the first origin errs by thousands of deviations, and teaches nothing. */
    private static boolean movedEarly(Rows rows) {
        return Spread.of(Arrays.copyOf(rows.labels(), Backtest.firstOrigin(rows.count())))
                        .deviation()
                > 0;
    }

    private SeriesFit given(Rows rows, Function<Rows, SeriesModel> model) {
        LabelScale scale = SeriesFitter.standardisation(rows.labels(), fitter.typicalDeviation());
        return SeriesFit.given(scale, model.apply(standardised(rows, scale)));
    }

    static Rows standardised(Rows rows, LabelScale scale) {
        return new Rows(
                rows.points(),
                Arrays.stream(rows.labels()).map(scale::standardise).toArray(),
                rows.weights());
    }

    static <T> Optional<T> attempt(Supplier<T> work) {
        try {
            return Optional.of(work.get());
        } catch (InvalidInputException reportedAsMishap) {
            return Optional.empty();
        }
    }
}
