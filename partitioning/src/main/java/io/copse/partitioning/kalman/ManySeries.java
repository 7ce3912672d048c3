package io.copse.partitioning.kalman;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.temporal.CombinationLearner;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.Spread;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Trains one expert per key in two jobs, however many keys there are. The first fetches a few series, the pilot, from which
 * the driver learns a prior for all. The second fits every series.
 */
record ManySeries(TrainingTable table, SeriesColumns columns, Engine engine, FitContext context) {
    /** Tuning this many rows takes about a second, which makes a task worth its overhead. */
    private static final int SHARD_ROWS = 16_384;

    /** A combination takes several times as long. */
    private static final int COMBINED_SHARD_ROWS = 4096;

    private static final int PILOT_SERIES = 12;
    private static final int PILOT_CANDIDATES = 48;
    private static final int PILOT_ROWS_EACH = 4096;
    private static final int LEAST_PILOT_ROWS = 12;
    private static final int BACKTESTED_SERIES = 400;
    private static final int LEAST_ORIGINS = 8;
    private static final int MOST_LISTED = 5;

    Fit train(SeriesFitter plain, boolean shareAll) {
        SeriesLearner learner = plain.learner().learner();
        boolean combined = learner.kernel().isEmpty() && !shareAll;
        int asked = context.settings().maxExpertRows();
        SeriesSharding sharding =
                SeriesSharding.plan(table, columns, asked > 0 ? asked : combined ? COMBINED_SHARD_ROWS : SHARD_ROWS);
        Distributed<SeriesSharding.Sorted> shards = sharding.shuffle(table).keep();
        List<Rows> pilot = pilotSeries(shards);
        double typicalDeviation = typicalDeviation(pilot);
        UnaryOperator<Rows> standardise =
                rows -> KeyTraining.standardised(rows, SeriesFitter.standardisation(rows.labels(), typicalDeviation));
        Rows longest = pilot.stream().max(Comparator.comparingInt(Rows::count)).orElseThrow();
        // Under a combination, the shared model is only a last resort, and need not have seasons.
        SeriesLearner sharing =
                combined ? SeriesLearner.of("walk", learner.calendar(), learner.covariates(), false, 0) : learner;
        List<Rows> sound = soundOnes(learner, pilot, standardise);
        SeriesFit shared = SeriesFit.given(
                new LabelScale(0, 1),
                sharing.learnShared(sound.stream().map(standardise).toList()));
        SeriesFitter fitter = combined
                ? plain.informedBy(sound, typicalDeviation, context.threads())
                : new SeriesFitter(
                        new CombinationLearner(learner.alsoExpecting(shared.seasons())),
                        false,
                        false,
                        0,
                        typicalDeviation);
        KernelSpec example = combined
                ? fitter.learner()
                        .candidates(standardise.apply(sound.get(0)))
                        .kernels()
                        .values()
                        .iterator()
                        .next()
                : shared.combination().lead().kernel().spec();
        KernelNotes.describe(example, shared.seasons(), learner, Sampling.of(longest), context.notes());

        Engine.Shared<KeyTraining> training = engine.share(new KeyTraining(
                columns,
                fitter,
                PackedFit.of(shared),
                shareAll,
                Sampling.of(longest).gapOr(columns.defaultStep()),
                (double) BACKTESTED_SERIES / keys().size(),
                Math.max(LEAST_ORIGINS, OneSeries.ORIGINS / keys().size())));
        Distributed<KeyTraining.TrainedSeries> trained =
                shards.map(shard -> training.get().fit(shard.block())).keep();
        List<KeyTraining.KeysReport> reports = trained.collect("Training series", KeyTraining.TrainedSeries::report);
        List<KeyTraining.SeriesReport> series =
                reports.stream().flatMap(report -> report.series().stream()).toList();
        table.requireSameRows(
                series.stream().mapToLong(KeyTraining.SeriesReport::rows).sum());
        describe(series, learner);
        RollingOrigins rolled = RollingOrigins.of(
                reports.stream().flatMap(report -> report.backtests().stream()).toList(),
                learner.kernel().isEmpty(),
                context);
        double[] explained = new double[columns.width()];
        reports.forEach(report -> Vectors.addScaled(explained, 1, report.explained()));
        Decomposition decomposition = learner.kernel().isEmpty() ? Decomposition.BY_KIND : Decomposition.BY_TERM;
        return new Fit(
                new SeriesHead(
                        columns,
                        sharding.cuts(),
                        decomposition,
                        decomposition.names(shared.combination().kernels()),
                        rolled.pooling(),
                        false),
                trained.map(KeyTraining.TrainedSeries::saved),
                keys().size(),
                series.stream().mapToLong(KeyTraining.SeriesReport::rows).max().orElseThrow(),
                rolled.validation(),
                explained);
    }

    /** One series whose likelihood cannot be computed would spoil the search for all. */
    private static List<Rows> soundOnes(SeriesLearner learner, List<Rows> pilot, UnaryOperator<Rows> standardise) {
        SeriesLearner quick = SeriesLearner.of("matern12", learner.calendar(), learner.covariates(), false, 0);
        List<Rows> sound = pilot.stream()
                .filter(rows -> KeyTraining.attempt(() -> quick.learn(standardise.apply(rows)))
                        .isPresent())
                .toList();
        if (sound.isEmpty()) {
            throw SeriesLearner.lostPrecision();
        }
        return sound;
    }

    /** Chosen by the hashes of their keys, so that the seed plays no part. Very short series come last. */
    private List<Rows> pilotSeries(Distributed<SeriesSharding.Sorted> shards) {
        List<Integer> wanted = Arrays.stream(
                        Indices.ascending(keys().stream().mapToLong(Hashes::of).toArray()))
                .limit(PILOT_CANDIDATES)
                .boxed()
                .toList();
        SeriesColumns layout = columns;
        return shards
                .collect(
                        "Sampling series",
                        shard -> new ArrayList<>(KeyedRows.split(shard.block(), layout).stream()
                                .filter(series -> wanted.contains(series.key()))
                                .map(series -> new KeyedRows(
                                        series.key(),
                                        series.origin(),
                                        Sampling.thin(series.rows(), PILOT_ROWS_EACH, 0)))
                                .toList()))
                .stream()
                .flatMap(List::stream)
                .sorted(Comparator.comparing((KeyedRows series) -> series.rows().count() < LEAST_PILOT_ROWS)
                        .thenComparing(series -> wanted.indexOf(series.key())))
                .limit(PILOT_SERIES)
                .map(KeyedRows::rows)
                .toList();
    }

    /** The median over the series that vary at all; failing those, the deviation of all labels. */
    private static double typicalDeviation(List<Rows> pilot) {
        double[] deviations = pilot.stream()
                .mapToDouble(rows -> Spread.of(rows.labels()).deviation())
                .filter(deviation -> deviation > 0)
                .sorted()
                .toArray();
        return deviations.length == 0 ? 1 : deviations[deviations.length / 2];
    }

    private void describe(List<KeyTraining.SeriesReport> series, SeriesLearner learner) {
        Notes notes = context.notes();
        notes.chose(
                "seasons",
                commonest(series.stream()
                        .flatMap(one -> one.seasons().stream())
                        .map(period -> KernelNotes.readable(period, learner))));
        notes.chose("scale", commonest(series.stream().map(one -> KernelNotes.scaleName(one.root()))));
        KernelNotes.warnOfOutliers(
                series.stream().flatMap(one -> one.outliers().stream()).toList(), table, columns, notes);
        for (SeriesWarning mishap : SeriesWarning.values()) {
            List<String> affected = series.stream()
                    .filter(one -> one.mishaps().contains(mishap))
                    .map(one -> keys().get(one.key()))
                    .toList();
            if (!affected.isEmpty()) {
                notes.warn(mishap.warning(affected));
            }
        }
    }

    private static String commonest(Stream<String> choices) {
        Map<String, Long> counts =
                choices.collect(Collectors.groupingBy(choice -> choice, TreeMap::new, Collectors.counting()));
        return counts.isEmpty()
                ? "none"
                : counts.entrySet().stream()
                        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
                        .limit(MOST_LISTED)
                        .map(choice ->
                                String.format(Locale.ROOT, "%s (%,d series)", choice.getKey(), choice.getValue()))
                        .collect(Collectors.joining(", ", "", counts.size() > MOST_LISTED ? ", ..." : ""));
    }

    private List<String> keys() {
        return table.features().get(columns.key()).levels();
    }
}
