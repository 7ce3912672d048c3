package io.copse.partitioning.methods.series.kalman;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.methods.series.SeriesColumns;
import io.copse.partitioning.methods.series.SeriesValidation;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.Spread;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The task that fits the series of one shard. A series that cannot be fitted is noted and does not stop the others.
 *
 * @param shareAll whether every series takes the shared model, not only the short ones
 * @param trialShare the share of rows to predict by leave-one-out
 */
record KeyTraining(
        SeriesColumns columns,
        SeriesLearner learner,
        PackedModel shared,
        boolean shareAll,
        double typicalDeviation,
        double typicalStep,
        double trialShare)
        implements Serializable {

    /** Fewer rows than this cannot settle half a dozen hyperparameters. */
    private static final int ROWS_FOR_OWN_MODEL = 32;

    /** What the user is told about a series. */
    enum SeriesWarning {
        SHORT("have fewer than " + ROWS_FOR_OWN_MODEL + " rows and use the shared hyperparameters"),
        CONSTANT("never change, so their intervals say little"),
        UNTUNED("could not be tuned and use the shared hyperparameters"),
        FAILED("could not be fitted and are predicted as unseen keys");

        private static final int MOST_NAMED = 10;

        private final String clause;

        SeriesWarning(String clause) {
            this.clause = clause;
        }

        String warning(List<String> keys) {
            String named = String.join("', '", keys.subList(0, Math.min(MOST_NAMED, keys.size())));
            return String.format(
                    Locale.ROOT,
                    "Series that %s (%,d): '%s'%s",
                    clause,
                    keys.size(),
                    named,
                    keys.size() > MOST_NAMED ? ", ..." : ".");
        }
    }

    /**
     * @param seasons how many series have each period
     * @param mishaps the keys that each befell
     */
    record SeriesReport(
            long rows,
            int longest,
            SeriesValidation assessment,
            Map<Double, Integer> seasons,
            Map<SeriesWarning, List<Integer>> mishaps)
            implements Serializable {}

    record TrainedSeries(byte[] saved, SeriesReport report) implements Serializable {}

    private record FittedSeries(FittedRange stretch, SeriesValidation assessment) {}

    TrainedSeries fit(Block block) {
        SeriesModel sharedModel = shared.unpack(columns);
        List<KeyedRows> all = KeyedRows.split(block, columns);
        Map<SeriesWarning, List<Integer>> mishaps = new TreeMap<>();
        Map<Double, Integer> seasons = new TreeMap<>();
        List<FittedSeries> fitted = new ArrayList<>();
        for (KeyedRows series : all) {
            List<SeriesWarning> own = new ArrayList<>();
            fit(series, sharedModel, own).ifPresent(fitted::add);
            own.forEach(mishap ->
                    mishaps.computeIfAbsent(mishap, first -> new ArrayList<>()).add(series.key()));
        }
        List<FittedRange> stretches = fitted.stream().map(FittedSeries::stretch).toList();
        stretches.forEach(
                one -> one.model().kernel().periods().forEach(period -> seasons.merge(period, 1, Integer::sum)));
        int longest =
                all.stream().mapToInt(series -> series.rows().count()).max().orElse(0);
        SeriesValidation assessment = SeriesValidation.merge(
                fitted.stream().map(FittedSeries::assessment).toList(), columns);
        return new TrainedSeries(
                SeriesShard.save(stretches), new SeriesReport(block.count(), longest, assessment, seasons, mishaps));
    }

    private Optional<FittedSeries> fit(KeyedRows series, SeriesModel sharedModel, List<SeriesWarning> mishaps) {
        LabelScale scale = series.scale(typicalDeviation);
        Rows rows = series.standardised(scale);
        if (rows.count() > 1 && Spread.of(rows.labels()).deviation() == 0) {
            mishaps.add(SeriesWarning.CONSTANT);
        }
        Optional<FittedSeries> fitted = Optional.empty();
        if (!shareAll && rows.count() < ROWS_FOR_OWN_MODEL) {
            mishaps.add(SeriesWarning.SHORT);
        } else if (!shareAll) {
            fitted = attempt(series, scale, rows, () -> learner.learn(rows));
            if (fitted.isEmpty()) {
                mishaps.add(SeriesWarning.UNTUNED);
            }
        }
        fitted = fitted.or(() -> attempt(series, scale, rows, () -> learner.borrow(sharedModel, rows)));
        if (fitted.isEmpty()) {
            mishaps.clear();
            mishaps.add(SeriesWarning.FAILED);
        }
        return fitted;
    }

    private Optional<FittedSeries> attempt(KeyedRows series, LabelScale scale, Rows rows, Supplier<SeriesModel> model) {
        try {
            double step = Sampling.of(rows).gapOr(typicalStep);
            FittedRange stretch =
                    new FittedRange(series.key(), series.origin(), step, scale, model.get(), rows, Optional.empty());
            return Optional.of(new FittedSeries(stretch, stretch.validate(columns, series.hashes(), trialShare)));
        } catch (InvalidInputException reportedAsMishap) {
            return Optional.empty();
        }
    }
}
