package io.copse.partitioning.kalman;

import io.copse.kernels.covariance.KernelSpec;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.drivers.Memory;
import io.copse.kernels.temporal.CombinationLearner;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.LabelScale;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Trains one expert per key in a few jobs, however many keys there are. One fetches a sample of the series, from which the driver learns
 * the drivers, and from the first few of which, the pilot, a prior for all. The last fits every series.
 */
record ManySeries(SortedTable sorted, KalmanOptions options) {

    private static final int PILOT_SERIES = 12;
    private static final int PILOT_CANDIDATES = 48;
    private static final int PILOT_ROWS_EACH = 4096;
    private static final int LEAST_PILOT_ROWS = 12;
    private static final int BACKTESTED_SERIES = 400;
    private static final int LEAST_ORIGINS = 8;
    private static final int MOST_LISTED = 5;

    /** A series is young with up to so many rows, if most have several times as many. */
    private static final int MOST_YOUNG_ROWS = 27;

    private static final int YOUNG_RATIO = 4;

    Fit train(SeriesFrame surveyed) {
        DriverTraining drivers = sorted.drivers(surveyed);
        List<Rows> sample = sample(surveyed, drivers.memory());
        SeriesFrame frame = drivers.learn(sample, options);
        Engine.Shared<KeyTraining> training = sorted.engine().share(informedBy(pilot(sample, frame), frame));
        Distributed<KeyTraining.TrainedSeries> trained =
                sorted.shards().map(shard -> training.get().fit(shard.block())).keep();
        List<KeyTraining.KeysReport> reports = trained.collect("Training series", KeyTraining.TrainedSeries::report);
        List<KeyTraining.SeriesReport> series =
                reports.stream().flatMap(report -> report.series().stream()).toList();
        sorted.table()
                .requireSameRows(
                        reports.stream().mapToLong(KeyTraining.KeysReport::rows).sum());

        SeriesLearner learner = training.get().fitter().learner().learner();
        describe(series, learner, frame);
        RollingOrigins rolled = RollingOrigins.of(
                reports.stream().flatMap(report -> report.backtests().stream()).toList(),
                learner.kernel().isEmpty(),
                sorted.context());
        double[] explained = new double[frame.columns().width()];
        reports.forEach(report -> Vectors.addScaled(explained, 1, report.explained()));
        Relatives relatives = training.get().relatives();
        Components components = Components.of(
                learner.kernel().isEmpty() ? Decomposition.BY_KIND : Decomposition.BY_TERM,
                relatives.shared().unpack(frame.kernelColumns()).combination().kernels(),
                frame,
                sorted.table().features());
        return new Fit(
                new SeriesHead(
                        frame,
                        sorted.sharding().cuts(),
                        components,
                        rolled.pooling(),
                        relatives.with(Strangers.learn(
                                series.stream()
                                        .map(KeyTraining.SeriesReport::size)
                                        .toList(),
                                frame,
                                relatives.zero())),
                        SeriesHead.SHARD_VERSION),
                trained.map(KeyTraining.TrainedSeries::saved),
                keys().size(),
                series.stream().mapToLong(KeyTraining.SeriesReport::rows).max().orElseThrow(),
                rolled.validation(),
                explained);
    }

    private KeyTraining informedBy(List<Rows> pilot, SeriesFrame frame) {
        SeriesFitter plain = options.fitter(frame, sorted.table().labelScale());
        SeriesLearner learner = plain.learner().learner();
        boolean combined = learner.kernel().isEmpty() && !options.sharesHyperparameters();
        double typicalDeviation = typicalDeviation(pilot);
        UnaryOperator<Rows> standardise =
                rows -> KeyTraining.standardised(rows, SeriesFitter.standardisation(rows.labels(), typicalDeviation));
        Sampling longest = Sampling.of(
                pilot.stream().max(Comparator.comparingInt(Rows::count)).orElseThrow());
        // Under a combination, the shared model is for young series and as a last resort, and need not have seasons.
        SeriesLearner sharing =
                combined ? SeriesLearner.of("walk", learner.calendar(), learner.covariates(), false, 0) : learner;
        List<Rows> sound = soundOnes(learner, pilot, standardise);
        SeriesFit shared = SeriesFit.given(
                new LabelScale(0, 1),
                sharing.learnShared(sound.stream().map(standardise).toList()));
        SeriesFitter fitter = combined
                ? plain.informedBy(sound, typicalDeviation, sorted.context().threads())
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
        KernelNotes.describe(
                example, shared.seasons(), learner, longest, sorted.context().notes());
        return new KeyTraining(
                frame,
                fitter,
                Relatives.of(
                        PackedFit.of(shared),
                        sound,
                        plain.zero(),
                        typicalDeviation,
                        longest.gapOr(frame.columns().defaultStep())),
                options.sharesHyperparameters(),
                combined ? (int) Math.min(MOST_YOUNG_ROWS, sorted.survey().usualRows() / YOUNG_RATIO) : 0,
                sorted.end(),
                (double) BACKTESTED_SERIES / keys().size(),
                Math.max(LEAST_ORIGINS, OneSeries.ORIGINS / keys().size()));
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

    /** Expanded, and chosen by the hashes of their keys, so that the seed plays no part. */
    private List<Rows> sample(SeriesFrame frame, Memory memory) {
        long enough = options.learnsDrivers()
                ? DriverTraining.ROWS * (long) keys().size() / sorted.table().rowCount()
                : 0;
        int[] order = Indices.ascending(keys().stream().mapToLong(Hashes::of).toArray());
        Map<Integer, Integer> ranks = new HashMap<>();
        IntStream.range(0, (int) Math.min(order.length, Math.max(PILOT_CANDIDATES, enough)))
                .forEach(rank -> ranks.put(order[rank], rank));
        int rowsEach = Math.max(PILOT_ROWS_EACH, DriverTraining.ROWS / ranks.size());
        double end = sorted.end();
        Map<Integer, Rows> byRank = new TreeMap<>();
        sorted.shards()
                .collect("Sampling series", shard -> {
                    TreeMap<Integer, Rows> own = new TreeMap<>();
                    for (KeyedRows series : KeyedRows.split(shard.block(), frame, end)) {
                        Integer rank = ranks.get(series.key());
                        if (rank != null) {
                            own.put(
                                    rank,
                                    Sampling.thin(
                                            series.source()
                                                    .at(memory.expand(frame.clocked(
                                                            series.source().points()))),
                                            rowsEach,
                                            0));
                        }
                    }
                    return own;
                })
                .forEach(byRank::putAll);
        return List.copyOf(byRank.values());
    }

    /** Very short series come last. */
    private static List<Rows> pilot(List<Rows> sample, SeriesFrame frame) {
        return sample.stream()
                .limit(PILOT_CANDIDATES)
                .sorted(Comparator.comparing(rows -> rows.count() < LEAST_PILOT_ROWS))
                .limit(PILOT_SERIES)
                .map(rows -> Sampling.thin(frame.prepare(rows).rows(), PILOT_ROWS_EACH, 0))
                .toList();
    }

    /** The median over the series that vary at all; failing those, the deviation of all labels. */
    private static double typicalDeviation(List<Rows> pilot) {
        return Spread.typical(
                pilot.stream().mapToDouble(rows -> Spread.of(rows.labels()).deviation()));
    }

    private void describe(List<KeyTraining.SeriesReport> series, SeriesLearner learner, SeriesFrame frame) {
        Notes notes = sorted.context().notes();
        notes.chose(
                "seasons",
                commonest(series.stream()
                        .flatMap(one -> frame.periodsWith(one.seasons()).stream())
                        .map(period -> KernelNotes.readable(period, learner))));
        notes.chose("scale", commonest(series.stream().map(one -> KernelNotes.scaleName(one.root()))));
        KernelNotes.warnOfOutliers(
                series.stream().flatMap(one -> one.outliers().stream()).toList(), sorted.table(), frame, notes);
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
        return sorted.table().features().get(sorted.sharding().columns().key()).levels();
    }
}
