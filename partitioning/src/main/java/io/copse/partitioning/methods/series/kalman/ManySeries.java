package io.copse.partitioning.methods.series.kalman;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.methods.series.SeriesColumns;
import io.copse.partitioning.methods.series.SeriesSharding;
import io.copse.partitioning.methods.series.SeriesSharding.Sorted;
import io.copse.partitioning.methods.series.SeriesValidation;
import io.copse.partitioning.methods.series.kalman.KeyTraining.SeriesReport;
import io.copse.partitioning.methods.series.kalman.KeyTraining.SeriesWarning;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Spread;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Trains one expert per key in two jobs, however many keys there are. The first fetches a few series, from which the
 * driver learns a shared model. The second fits every series, with hyperparameters of its own or the shared ones.
 */
record ManySeries(TrainingTable table, SeriesColumns columns, Engine engine, FitContext context) {
    /** Tuning this many rows takes about a second, which makes a task worth its overhead. */
    private static final int SHARD_ROWS = 16_384;

    private static final int PILOT_SERIES = 12;
    private static final int PILOT_ROWS_EACH = 4096;
    private static final int MOST_SEASONS_LISTED = 5;

    Fit train(SeriesLearner learner, boolean shareAll) {
        int asked = context.settings().maxExpertRows();
        SeriesSharding sharding = SeriesSharding.plan(table, columns, asked > 0 ? asked : SHARD_ROWS);
        Distributed<Sorted> shards = sharding.shuffle(table).keep();

        List<KeyedRows> sample = pilotSeries(shards);
        double typicalDeviation = typicalDeviation(sample);
        List<Rows> standardised = sample.stream()
                .map(series -> series.standardised(series.scale(typicalDeviation)))
                .toList();
        SeriesModel shared = learnShared(learner, standardised);
        Rows longest =
                standardised.stream().max(Comparator.comparingInt(Rows::count)).orElseThrow();
        KernelNotes.describe(shared, learner, Sampling.of(longest), context.notes());

        Engine.Shared<KeyTraining> training = engine.share(new KeyTraining(
                columns,
                learner.alsoExpecting(shared.kernel().periods()),
                PackedModel.of(shared),
                shareAll,
                typicalDeviation,
                Sampling.of(longest).gapOr(columns.defaultStep()),
                (double) SeriesValidation.TRIAL_ROWS / table.rowCount()));
        Distributed<KeyTraining.TrainedSeries> trained =
                shards.map(shard -> training.get().fit(shard.block())).keep();
        List<SeriesReport> reports = trained.collect("Training series", KeyTraining.TrainedSeries::report);
        table.requireSameRows(reports.stream().mapToLong(SeriesReport::rows).sum());
        describe(reports, learner);

        SeriesValidation assessment = SeriesValidation.merge(
                reports.stream().map(SeriesReport::assessment).toList(), columns);
        Decomposition decomposition = learner.kernel().isEmpty() ? Decomposition.BY_KIND : Decomposition.BY_TERM;
        return new Fit(
                new SeriesHead(columns, sharding.cuts(), decomposition, decomposition.names(shared.kernel())),
                trained.map(KeyTraining.TrainedSeries::saved),
                keys().size(),
                reports.stream().mapToLong(SeriesReport::longest).max().orElseThrow(),
                Validation.toScore(assessment.heldOut()),
                assessment.explained());
    }

    /** If a bad series spoils the search, it is repeated with those that can be fitted alone. */
    private static SeriesModel learnShared(SeriesLearner learner, List<Rows> sample) {
        try {
            return learner.learnShared(sample);
        } catch (InvalidInputException spoiled) {
            List<Rows> sound =
                    sample.stream().filter(rows -> canLearn(learner, rows)).toList();
            if (sound.isEmpty()) {
                throw spoiled;
            }
            return learner.learnShared(sound);
        }
    }

    private static boolean canLearn(SeriesLearner learner, Rows rows) {
        try {
            learner.learn(rows);
            return true;
        } catch (InvalidInputException reportedWhenItsShardIsTrained) {
            return false;
        }
    }

    /** The series of the first rows of the sample, so a long one is more likely to be drawn. */
    private List<KeyedRows> pilotSeries(Distributed<Sorted> shards) {
        Set<Integer> wanted = Arrays.stream(table.sample().rows().points().column(columns.key()))
                .distinct()
                .limit(PILOT_SERIES)
                .mapToObj(code -> (int) code)
                .collect(Collectors.toSet());
        SeriesColumns layout = columns;
        long seed = context.settings().seed();
        return shards
                .collect(
                        "Sampling series",
                        shard -> new ArrayList<>(KeyedRows.split(shard.block(), layout).stream()
                                .filter(series -> wanted.contains(series.key()))
                                .map(series -> new KeyedRows(
                                        series.key(),
                                        series.origin(),
                                        Sampling.thin(series.rows(), PILOT_ROWS_EACH, seed),
                                        new long[0]))
                                .toList()))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** The median over the series that vary at all; failing those, the deviation of all labels. */
    private static double typicalDeviation(List<KeyedRows> sample) {
        double[] deviations = sample.stream()
                .mapToDouble(series -> Spread.of(series.rows().labels()).deviation())
                .filter(deviation -> deviation > 0)
                .sorted()
                .toArray();
        return deviations.length == 0 ? 1 : deviations[deviations.length / 2];
    }

    private void describe(List<SeriesReport> reports, SeriesLearner learner) {
        Map<Double, Integer> seasons = new TreeMap<>();
        reports.forEach(
                report -> report.seasons().forEach((period, count) -> seasons.merge(period, count, Integer::sum)));
        if (!seasons.isEmpty()) {
            String commonest = seasons.entrySet().stream()
                    .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                    .limit(MOST_SEASONS_LISTED)
                    .map(season -> String.format(
                            Locale.ROOT,
                            "%s (%,d series)",
                            KernelNotes.readable(season.getKey(), learner),
                            season.getValue()))
                    .collect(Collectors.joining(", "));
            context.notes().chose("seasons", commonest + (seasons.size() > MOST_SEASONS_LISTED ? ", ..." : ""));
        }
        for (SeriesWarning mishap : SeriesWarning.values()) {
            List<String> affected = reports.stream()
                    .flatMap(report -> report.mishaps().getOrDefault(mishap, List.of()).stream())
                    .map(keys()::get)
                    .toList();
            if (!affected.isEmpty()) {
                context.notes().warn(mishap.warning(affected));
            }
        }
    }

    private List<String> keys() {
        return table.features().get(columns.key()).levels();
    }
}
