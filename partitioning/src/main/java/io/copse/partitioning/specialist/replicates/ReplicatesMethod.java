package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Rows;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.likelihood.ShapeLearner;
import io.copse.kernels.likelihood.Support;
import io.copse.kernels.specialist.replicates.CountCurves;
import io.copse.kernels.specialist.replicates.NewTrialSpread;
import io.copse.kernels.specialist.replicates.PooledTrials;
import io.copse.kernels.specialist.replicates.TrialEvidence;
import io.copse.kernels.specialist.replicates.TrialKernel;
import io.copse.kernels.specialist.replicates.TrialScatter;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.FeatureTerms;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The kernel is learned from a sample of the trials. Then all are summed: measurements in one pass, and counts in one for each Newton step. */
public final class ReplicatesMethod implements Method {
    private static final String NAME = "replicates";
    private static final ExpertOption<String> BANDS = ExpertOption.choice(
            "bands",
            List.of("pointwise", "simultaneous"),
            "whether a 95% interval holds one time, or a whole curve at all the times of training");
    private static final int SHARD_ROWS = 262_144;
    private static final int COUNT_SHARD_ROWS = 16_384;

    private static final int PILOT_ROWS = 200_000;
    private static final int MOST_PILOT_TRIALS = 2000;
    /** The search takes as many patterns of trials as keep the sum of the cubes of their rows below this. */
    private static final double SEARCH_WORK = 4e6;

    private static final int MOST_COUNT_TRIALS = 64;
    /** Of the search, for the shared curve and for each term. */
    private static final int LEAST_TRIALS = 4;

    private static final int MOST_SPREAD_PATTERNS = 256;
    private static final int MOST_SCORED_TRIALS = 64;
    /** The summary scores as many trials as keep their number times the cube of the common values below this. */
    private static final double SCORING_WORK = 1e9;

    private static final double MODE_TOLERANCE = 1e-4;

    @Override
    public Declaration declaration() {
        return Declaration.of(
                        NAME,
                        "many trials or subjects over time: their shared curve, their treatments' effects, and each one's own",
                        BANDS)
                .needing(Feature.Role.TIME, Feature.Role.SERIES)
                .taking(Feature.Role.EXPOSURE);
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
    }

    @Override
    public Head read(BinaryReader in) {
        return TrialsHead.read(in, false);
    }

    @Override
    public Head readVersionTwo(BinaryReader in) {
        return TrialsHead.read(in, true);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        SeriesColumns columns = SeriesColumns.of(table, 0).withoutCovariates();
        table.requireCompleteNumber(columns.time());
        LinkedLabels link = LinkedLabels.choose(
                table, NAME, List.of(RowLikelihood.Law.GAUSSIAN, RowLikelihood.Law.POISSON), context);
        boolean counts = link.law().isCount();
        SeriesSharding sharding =
                KeyedFit.byKey(table, columns, counts ? COUNT_SHARD_ROWS : SHARD_ROWS, context.settings());
        Distributed<KeyedFit.SeriesGroup> groups = KeyedFit.group(sharding.shuffle(table), columns);
        StudyLayout layout = StudyLayout.of(table, columns, groups);
        List<Rows> pilot = pilot(table, columns, groups);
        int[] steady = Arrays.stream(Feature.withRole(Feature.Role.COVARIATE, table.features()))
                .filter(feature -> !layout.changing().get(feature))
                .toArray();
        FeatureTerms terms =
                FeatureTerms.of(table.features(), steady, StudyLayout.subjects(pilot, columns.width()), counts, -1);
        Unused.warnOfFeatures(
                NAME,
                table,
                context.notes(),
                IntStream.concat(
                                IntStream.of(columns.time(), columns.key(), link.exposure()),
                                Arrays.stream(terms.features()))
                        .toArray());
        TrialReader reader = new TrialReader(
                columns, link, counts ? link.level(table.sample().rows()) : 0, terms, layout.grid());
        List<TrialScatter> patterns = counts
                ? List.of()
                : TrialScatter.of(pilot.stream().map(reader::gaussian).toList());
        CountCurves.SharedMode common = counts
                ? fitCounts(groups, reader, pilot)
                : new CountCurves.SharedMode(new double[0], fitGaussian(groups, reader, patterns));
        NewTrialSpread spread = counts
                ? NewTrialSpread.NONE
                : NewTrialSpread.of(
                        common.pooled(),
                        patterns.stream().limit(MOST_SPREAD_PATTERNS).toList());
        TrialsHead head = new TrialsHead(
                columns,
                sharding.cuts(),
                link,
                reader.level(),
                common.pooled(),
                terms,
                spread,
                BANDS.in(context.settings()).equals("simultaneous"),
                false);
        describe(head, table, context.notes());
        int[] scored = pilot.stream()
                .limit((int) Math.max(
                        2,
                        Math.min(
                                MOST_SCORED_TRIALS,
                                SCORING_WORK / Math.pow(head.pooled().kernel().size(), 3))))
                .mapToInt(rows -> columns.keyOf(rows.points(), 0))
                .sorted()
                .toArray();
        boolean aboveZero = !counts
                && layout.positive()
                && !context.settings().premises().bounds().areStated()
                && context.settings().likelihood().equals("auto");
        if (aboveZero) {
            context.notes().chose("likelihood", "gaussian, cut off at 0");
        }
        return KeyedFit.run(
                        head,
                        table,
                        groups,
                        engine.share(new TrialFitter(head, reader, common.curve(), scored)),
                        "",
                        context.notes())
                .withForm(
                        aboveZero
                                ? ShapeLearner.gaussianOn(new Support(0, Double.POSITIVE_INFINITY, false))
                                : head.likelihood().form());
    }

    /** In an order of chance, since keys are often numbered by treatment. */
    private static List<Rows> pilot(
            TrainingTable table, SeriesColumns columns, Distributed<KeyedFit.SeriesGroup> groups) {
        List<String> keys = table.features().get(columns.key()).levels();
        int most = (int) Math.min(MOST_PILOT_TRIALS, (double) PILOT_ROWS * keys.size() / table.rowCount());
        return KeyedFit.pilot(table, columns, groups, most, StudyLayout.MOST_POINTS).stream()
                .sorted(Comparator.comparingLong(rows -> Hashes.of(keys.get(columns.keyOf(rows.points(), 0)))))
                .toList();
    }

    /** How many of the first patterns the search can afford. */
    private static int affordable(IntStream rows, FeatureTerms terms) {
        double[] work = rows.mapToDouble(count -> Math.pow(count, 3) * (1 + terms.count()))
                .toArray();
        Arrays.parallelPrefix(work, Double::sum);
        return (int) Math.max(
                LEAST_TRIALS * (1L + terms.count()),
                Arrays.stream(work).filter(total -> total <= SEARCH_WORK).count());
    }

    private static PooledTrials fitGaussian(
            Distributed<KeyedFit.SeriesGroup> groups, TrialReader reader, List<TrialScatter> patterns) {
        List<TrialScatter> searched = patterns.stream()
                .limit(affordable(
                        patterns.stream().mapToInt(alike -> alike.scatter().rows()), reader.terms()))
                .toList();
        TrialKernel kernel = TrialEvidence.learn(
                reader.grid(),
                reader.terms().groups(),
                searched,
                (tried, gradient) -> TrialEvidence.logLikelihood(tried, searched, gradient),
                0.01);
        return PooledTrials.of(
                kernel,
                groups.reduce(
                                "Summing the trials",
                                new ExactSums(0),
                                group -> PooledTrials.sums(
                                        kernel,
                                        TrialScatter.of(group.series().stream()
                                                .map(block -> reader.gaussian(block.rows()))
                                                .toList())),
                                ExactSums::plus)
                        .values());
    }

    private static CountCurves.SharedMode fitCounts(
            Distributed<KeyedFit.SeriesGroup> groups, TrialReader reader, List<Rows> pilot) {
        int searched = affordable(pilot.stream().limit(MOST_COUNT_TRIALS).mapToInt(Rows::count), reader.terms());
        CountCurves.SharedMode rough = CountCurves.learn(
                reader.grid(),
                reader.terms().groups(),
                pilot.stream().limit(searched).map(reader::counts).toList());
        TrialKernel kernel = rough.pooled().kernel();
        return CountCurves.mode(
                kernel,
                rough.curve(),
                common -> groups.reduce(
                        "Summing the trials",
                        new ExactSums(0),
                        group -> CountCurves.sums(
                                kernel,
                                common,
                                group.series().stream()
                                        .map(block -> reader.counts(block.rows()))
                                        .toList()),
                        ExactSums::plus),
                MODE_TOLERANCE);
    }

    private static void describe(TrialsHead head, TrainingTable table, Notes notes) {
        TrialKernel kernel = head.pooled().kernel();
        notes.chose("grid", String.format(Locale.ROOT, "%,d times", kernel.grid().length));
        if (head.terms().count() > 0) {
            notes.chose(
                    "treatments",
                    Arrays.stream(head.terms().features())
                            .mapToObj(feature -> table.features().get(feature).name())
                            .collect(Collectors.joining(", ")));
        }
        double unit = head.link().law().isCount() ? 1 : table.labelScale().spread();
        DoubleSummaryStatistics deviations = Arrays.stream(kernel.grid())
                .map(time -> unit * kernel.ownDeviation(time))
                .summaryStatistics();
        notes.chose(
                "deviation of a trial's own curve",
                kernel.spreadKnots().length == 0
                        ? String.format(Locale.ROOT, "%.3g at all times", deviations.getMax())
                        : String.format(
                                Locale.ROOT, "%.3g to %.3g, by time", deviations.getMin(), deviations.getMax()));
    }
}
