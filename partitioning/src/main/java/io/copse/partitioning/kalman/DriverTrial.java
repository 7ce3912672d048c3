package io.copse.partitioning.kalman;

import io.copse.kernels.data.Rows;
import io.copse.kernels.drivers.Drivers;
import io.copse.kernels.forecast.Backtest;
import io.copse.kernels.forecast.Pooling;
import io.copse.partitioning.table.LabelScale;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Holds the drivers against filters that learn the covariates' effects themselves, by rolling origins. A filter tells an effect from a
 * wandering level better than blocks do, which counts where there are few rows and few series to share.
 */
final class DriverTrial {
    /** With more, the filters take several times as long as the drivers, and seldom win. */
    private static final int MOST_ROWS = 1024;

    private static final int MOST_SERIES = 3;

    private DriverTrial() {}

    /** The frame to go on with. */
    static SeriesFrame better(
            SeriesFrame plain, SeriesFrame driven, List<Rows> series, KalmanOptions options, LabelScale labels) {
        Drivers drivers = driven.drivers();
        if (drivers == null
                || drivers.knowsDates()
                || plain.varying().length == 0
                || series.size() > MOST_SERIES
                || series.stream().mapToInt(Rows::count).sum() > MOST_ROWS) {
            return driven;
        }
        return logError(plain, series, options.fitter(plain, labels))
                        < logError(driven, series, options.fitter(driven, labels))
                ? plain
                : driven;
    }

    /** Near steps count most, since the errors of far ones are few and mostly luck. */
    private static double logError(SeriesFrame frame, List<Rows> series, SeriesFitter fitter) {
        return series.stream()
                .map(frame::prepare)
                .mapToDouble(prepared -> KeyTraining.attempt(() -> {
                            Backtest test = fitter.fit(prepared.rows(), prepared.rows())
                                    .checkedOn(prepared.rows())
                                    .backtest(prepared, fitter.learner(), OneSeries.ORIGINS);
                            Pooling.Trials trials =
                                    Pooling.learn(List.of(test), false).trials(test);
                            return Math.log(Double.MIN_NORMAL
                                    + IntStream.range(0, test.count())
                                            .mapToDouble(trial -> Math.abs(trials.labels()[trial]
                                                            - trials.predicted().mean()[trial])
                                                    / test.steps()[trial])
                                            .sum());
                        })
                        .orElse(Double.POSITIVE_INFINITY))
                .sum();
    }
}
