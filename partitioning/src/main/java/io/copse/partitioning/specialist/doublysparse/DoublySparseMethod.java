package io.copse.partitioning.specialist.doublysparse;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.doublysparse.NaturalGradients;
import io.copse.kernels.specialist.doublysparse.SparseGp;
import io.copse.kernels.specialist.doublysparse.SparseLearner;
import io.copse.kernels.temporal.Covariate;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSample;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.series.SeriesValidation;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Variational curves for counts, yes or no, and labels with outliers. For one series or a plain table, executors sum the
 * statistics of each interval between knots, with no shuffle. Many series are fitted each in its task, with shared kernels.
 */
public final class DoublySparseMethod implements Method {
    private static final String NAME = "doubly-sparse";
    private static final List<RowLikelihood.Law> LAWS = List.of(
            RowLikelihood.Law.GAUSSIAN,
            RowLikelihood.Law.STUDENT_T,
            RowLikelihood.Law.NEGATIVE_BINOMIAL,
            RowLikelihood.Law.POISSON,
            RowLikelihood.Law.BERNOULLI);
    private static final ExpertOption<Integer> KNOTS =
            ExpertOption.whole("knots", 0, 2, 100_000, "the most knots of a curve");
    private static final ExpertOption<Integer> LAYERS =
            ExpertOption.whole("layers", 1, 1, 2, "with 2, a second GP warps the one input");

    private static final int MOST_CURVES = 100;
    private static final int SHARD_ROWS = 16_384;
    private static final int LEAST_PILOT_SERIES = 8;
    private static final int MOST_PILOT_SERIES = 128;
    private static final int SWEEPS_OVER_ALL = 10;

    /** Between the codes of two categories, nothing is left of this length. */
    private static final String LEVELS_KERNEL = "matern12(0.001)";

    @Override
    public Declaration declaration() {
        return Declaration.of(NAME, "counts, yes or no, or outliers, along a time or as a sum of curves", KNOTS, LAYERS)
                .taking(Feature.Role.TIME, Feature.Role.SERIES, Feature.Role.EXPOSURE);
    }

    @Override
    public Head read(BinaryReader in) {
        return SparseHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        SeriesColumns columns = SeriesColumns.of(table, 0);
        requireShape(columns, LAYERS.in(context.settings()) == 2);
        LinkedLabels link = LinkedLabels.choose(table, NAME, LAWS, context);
        SeriesSharding sharding = KeyedFit.byKey(table, columns, SHARD_ROWS, context.settings());
        SparseHead head = new SparseHead(columns, sharding.cuts(), link);
        if (!columns.hasKey()) {
            return trainOne(table, engine, head, context)
                    .withForm(RowLikelihood.of(link.law()).form());
        }
        Distributed<KeyedFit.SeriesGroup> groups = KeyedFit.group(sharding.shuffle(table), columns);
        long meanRows =
                table.rowCount() / table.features().get(columns.key()).levels().size();
        int series = (int) Math.max(LEAST_PILOT_SERIES, Math.min(MOST_PILOT_SERIES, SparsePlan.WARM_ROWS / meanRows));
        List<Rows> pilot = KeyedFit.pilot(table, columns, groups, series, 2 * SparsePlan.WARM_ROWS / series).stream()
                .map(rows -> SparseFrame.of(head, rows).rows(rows))
                .toList();
        return KeyedFit.run(head, table, groups, engine.share(plan(table, head, pilot, context)), "", context.notes())
                .withForm(RowLikelihood.of(link.law()).form());
    }

    private static void requireShape(SeriesColumns columns, boolean layered) {
        int curves = columns.covariates().size() + (columns.time() < 0 ? 0 : 1);
        String fault = columns.hasKey() && columns.time() < 0
                ? "needs a time beside a series column. Name one with timeCol (--time), or make the key a plain feature"
                : curves == 0 || curves > MOST_CURVES
                        ? "needs from 1 to " + MOST_CURVES + " inputs that vary, and has " + curves
                                + ". Choose other features"
                        : layered
                                        && (curves > 1
                                                || columns.covariates().stream()
                                                        .anyMatch(covariate ->
                                                                covariate.shape() == Covariate.Shape.LEVELS))
                                ? "takes one number or time as its input when layers=2. Leave out the other features, or set layers=1"
                                : "";
        if (!fault.isEmpty()) {
            throw new InvalidInputException("Expert '" + NAME + "' " + fault + ".");
        }
    }

    private static SparsePlan plan(TrainingTable table, SparseHead head, List<Rows> pilot, FitContext context) {
        Settings settings = context.settings();
        SeriesColumns columns = head.columns();
        boolean layered = LAYERS.in(settings) == 2;
        List<SeriesLearner> learners = new ArrayList<>();
        for (int feature : head.inputs()) {
            boolean isTime = feature == columns.time();
            String given = isTime || columns.time() < 0 ? settings.kernel() : "";
            String kernel = table.features().get(feature).isCategory()
                    ? LEVELS_KERNEL
                    : !given.isEmpty() ? given : layered ? "matern52" : isTime ? "" : "matern32";
            learners.add(SeriesLearner.of(kernel, isTime && columns.calendar(), List.of(), false, settings.seed()));
            int input = learners.size() - 1;
            if (pilot.stream()
                    .allMatch(rows -> Arrays.stream(rows.points().column(input)).allMatch(Double::isNaN))) {
                throw new InvalidInputException(
                        "Feature '" + table.features().get(feature).name()
                                + "' has too few values to learn a curve from. Leave it out.");
            }
        }
        SparseLearner.Hyperparameters learned = SparseLearner.learn(
                pilot, learners, RowLikelihood.of(head.link().law()));
        if (columns.time() >= 0) {
            context.notes()
                    .chose("kernel", learned.kernels().get(0).kernel().spec().toString());
        }
        return new SparsePlan(
                head,
                learners,
                BinaryWriter.bytesOf(learned::write),
                KNOTS.in(settings),
                layered,
                (double) SeriesValidation.TRIAL_ROWS / table.rowCount());
    }

    private static Fit trainOne(TrainingTable table, Engine engine, SparseHead head, FitContext context) {
        SeriesColumns columns = head.columns();
        Rows sample = table.sample().rows();
        Rows sorted = columns.time() < 0 ? sample : SeriesSample.of(table, columns);
        SparseFrame frame = SparseFrame.of(head, sample);
        Rows some = sample.select(Indices.range(Math.min(sample.count(), SparsePlan.WARM_ROWS)));
        SparsePlan plan = plan(
                table,
                head,
                List.of(frame.rows(
                        columns.time() < 0
                                ? some
                                : Sampling.thin(
                                        sorted,
                                        SparsePlan.WARM_ROWS,
                                        context.settings().seed()))),
                context);

        // A sample that weighs as much as all rows brings the curves close before any job runs.
        Rows warm = frame.rows(some);
        double growth = (double) table.rowCount() / some.count();
        Points ends = new Points(
                DoubleStream.concat(Arrays.stream(table.least()), Arrays.stream(table.greatest()))
                        .toArray(),
                2,
                columns.width());
        NaturalGradients fit = plan.start(
                warm,
                frame.points(Rows.concat(List.of(sample, Rows.unweighted(ends, new double[2])))
                        .points()));
        SparsePlan.ascend(
                fit,
                new Rows(warm.points(), warm.labels(), Vectors.of(warm.count(), row -> growth * warm.weights()[row])));
        boolean settled = fit.ascend(
                (gp, process) -> {
                    Engine.Shared<byte[]> shared = engine.share(BinaryWriter.bytesOf(gp::write));
                    return table.blocks()
                            .reduce(
                                    "Summing the intervals",
                                    new ExactSums(0),
                                    block -> SparseGp.read(new BinaryReader(shared.get()))
                                            .sums(frame.rows(block.rows()), process),
                                    ExactSums::plus);
                },
                SWEEPS_OVER_ALL,
                10 * SparsePlan.TOLERANCE * table.rowCount());
        if (!settled) {
            context.notes()
                    .warn(
                            "The fit was still improving when it ended. Features that repeat each other slow it; leave some out.");
        }

        SparseGp gp = fit.gp();
        context.notes()
                .chose(
                        KNOTS.name(),
                        gp.processes().stream()
                                .map(process -> Integer.toString(process.chain().knots().length))
                                .collect(Collectors.joining(", ")));
        double[] relevance = new double[columns.width()];
        List<LatentGaussians> parts = gp.parts(warm.points());
        IntStream.range(0, parts.size())
                .forEach(part -> relevance[head.inputs()[part]] =
                        Math.pow(Spread.of(parts.get(part).mean()).deviation(), 2));
        HeldOut trials = frame.leaveOut(gp, some);
        byte[] shard =
                KeyedFit.save(new KeyedFit.FittedSeries(0, SeriesTail.of(sorted, columns), frame.save(gp), trials, ""));
        return new Fit(
                head, engine.distribute(List.of(shard)), 1, table.rowCount(), Validation.toScore(trials), relevance);
    }
}
