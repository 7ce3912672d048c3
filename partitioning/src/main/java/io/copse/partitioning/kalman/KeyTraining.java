package io.copse.partitioning.kalman;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.forecast.Backtest;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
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
 * @param relatives their shared model is for all series if {@code shareAll}, and otherwise for those that are young or cannot be tuned
 * @param youngRows the most that a young series has
 * @param end the table's last instant
 * @param backtestShare the share of the series that are backtested
 */
record KeyTraining(
        SeriesFrame frame,
        SeriesFitter fitter,
        Relatives relatives,
        boolean shareAll,
        int youngRows,
        double end,
        double backtestShare,
        int origins)
        implements Serializable {
    /** What became of one series. */
    record SeriesReport(
            int key,
            int rows,
            Strangers.Size size,
            int root,
            List<Double> seasons,
            List<SeriesWarning> mishaps,
            List<KernelNotes.SetAside> outliers)
            implements Serializable {}

    record KeysReport(long rows, List<SeriesReport> series, List<Backtest> backtests, double[] explained)
            implements Serializable {}

    record TrainedSeries(byte[] saved, KeysReport report) implements Serializable {}

    TrainedSeries fit(Block block) {
        SeriesModel sharedModel =
                relatives.shared().unpack(frame.kernelColumns()).combination().lead();
        List<FittedSeries> fittedSeries = new ArrayList<>();
        KeysReport report = new KeysReport(
                block.count(),
                new ArrayList<>(),
                new ArrayList<>(),
                new double[frame.columns().width()]);
        for (KeyedRows series : KeyedRows.split(block, frame, end)) {
            Rows expanded = frame.expanded(series.source());
            PreparedRows prepared = frame.prepare(expanded);
            Rows rows = prepared.rows();
            List<SeriesWarning> mishaps = new ArrayList<>();
            if (rows.count() > 1 && Spread.of(expanded.labels()).deviation() == 0) {
                mishaps.add(SeriesWarning.CONSTANT);
            }
            Optional<SeriesFit> fitted = fit(rows, sharedModel, mishaps);
            fitted.ifPresent(fit -> {
                fittedSeries.add(FittedSeries.of(frame, series, prepared, fit, relatives.step()));
                Vectors.addScaled(report.explained, 1, Relevance.of(fit, prepared, frame));
                if (Hashes.uniform(Hashes.combine(1, series.key())) < backtestShare
                        && rows.count() > youngRows
                        && movedEarly(expanded)) {
                    attempt(() -> fit.backtest(prepared, fitter.learner(), origins))
                            .ifPresent(report.backtests::add);
                }
            });
            report.series.add(new SeriesReport(
                    series.key(),
                    rows.count(),
                    Strangers.Size.of(series.source(), frame.attributes()),
                    fitted.map(fit -> fit.scale().root()).orElse(1),
                    fitted.map(SeriesFit::seasons).orElse(List.of()),
                    mishaps,
                    fitted.map(fit -> KernelNotes.SetAside.of(series.key(), prepared.origin(), fit))
                            .orElse(List.of())));
        }
        return new TrainedSeries(SeriesShard.save(fittedSeries), report);
    }

    private Optional<SeriesFit> fit(Rows rows, SeriesModel sharedModel, List<SeriesWarning> mishaps) {
        SeriesLearner learner = fitter.learner().learner();
        Optional<SeriesFit> fitted = Optional.empty();
        if (rows.count() <= youngRows && relatives.describe(rows)) {
            mishaps.add(SeriesWarning.YOUNG);
            fitted = attempt(() -> relatives.lendTo(rows, frame.kernelColumns()).checkedOn(rows));
        } else if (!shareAll) {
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
