package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.Boosting.JUDGED_ROWS;
import static io.copse.kernels.Defaults.Boosting.LEAST_LATE_GAIN;
import static io.copse.kernels.Defaults.Boosting.SMALL_TABLE_STAGES;
import static io.copse.kernels.Defaults.FOLDS;
import static io.copse.kernels.Defaults.Folds.TRIAL_ROWS;
import static io.copse.kernels.Defaults.LargeTables.LEAST_ROWS_FOR_FOUR_GRIDS;
import static io.copse.kernels.Defaults.LargeTables.MOST_LARGE_RATE;
import static io.copse.kernels.Defaults.LargeTables.ROWS_OF_THAT_RATE;
import static io.copse.kernels.Defaults.LargeTables.ROWS_OF_THOSE_STAGES;

import io.copse.kernels.Rule;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.BoostingPlan;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Deadline;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Family;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Boosted trees. They learn the many weak effects that no cell of local experts has rows enough to see. */
public final class BoostedFamily implements Family {
    /** Training rows are predicted again only to tell noise from doubt, which so many rows times classes do well enough. */
    private static final int MOST_RESCORED_VALUES = 65_536;

    private static final int MOST_STAGES = 20_000;

    private static final ExpertOption<Integer> DEPTH =
            ExpertOption.whole("depth", 6, 1, BoostingPlan.MOST_DEPTH, "levels of each boosted tree");
    private static final ExpertOption<Double> RATE = ExpertOption.number(
            "rate",
            0,
            rate -> rate > 0 && rate <= 1,
            "above 0 and at most 1",
            "the share of each boosted tree that is added");
    private static final ExpertOption<Integer> STAGES =
            ExpertOption.whole("stages", 0, 1, MOST_STAGES, "the most boosted trees in a sum");
    private static final BoostingPlan ERROR_PLAN = new BoostingPlan(4, 0.15, 60, Objective.POISSON, new int[0]);

    private static final int LEAST_MAP_ROWS = 1000;

    /** Of the time that is left. The rest is for the sizes of the errors, and the importances. */
    private static final double GROWING_SHARE = 0.8;

    private final Constraints constraints;

    public BoostedFamily() {
        this(Constraints.NONE);
    }

    /** Its sketches ignore monotone effects, as they only choose a scale and a rate. */
    public BoostedFamily(Constraints constraints) {
        this.constraints = constraints;
    }

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "boosted",
                "noisy tables of many weak effects, in a model without training rows",
                DEPTH,
                RATE,
                STAGES,
                LabelWarp.OPTION);
    }

    @Override
    public EncodingHead readMember(BinaryReader in) {
        return BoostedHead.read(in);
    }

    @Override
    public OptionalDouble roughError(Target target, FitContext context) {
        return OptionalDouble.of(
                new Sketch(target, target.coordinates(), JUDGED_ROWS, DEPTH.in(context.settings()), context).error());
    }

    @Override
    public Fitted fit(Target target, Optional<Fit> rival, Engine engine, FitContext context) {

        boolean smallMap = target.table().place().isMap() && target.table().rowCount() < LEAST_MAP_ROWS;
        if (rival.isPresent() && (smallMap || target.table().isBareMap())) {
            // With few rows, or nothing but the place to cut, trees would only draw edges on the map.
            return new Fitted(
                    Optional.empty(), new double[target.table().features().size()]);
        }
        Coordinates coordinates = target.coordinates().withCodes(target.gaussian(), constraints);
        Sketch sketch = context.notes()
                .timed(
                        "A rough boosted fit",
                        () -> new Sketch(target, coordinates, TRIAL_ROWS, DEPTH.in(context.settings()), context));
        if (rival.isPresent()
                && !target.table().folds().isOrdered()
                && !sketch.addsTo(rival.get().validation().leftOut())
                && Rule.SKIP_BOOSTING.isOn()) {
            return new Fitted(Optional.empty(), sketch.importances(context));
        }
        Fit fit = context.notes().timed("Boosting", () -> boost(target, coordinates, sketch, engine, context));
        return new Fitted(Optional.of(fit), fit.families().get(0).relevance());
    }

    private Fit boost(Target target, Coordinates coordinates, Sketch sketch, Engine engine, FitContext context) {
        Settings settings = context.settings();
        TrainingTable table = target.table();
        TreeColumns columns = TreeColumns.of(table, coordinates, target.objective());
        Block sample = columns.ofTrainingRows(table.sample(), coordinates);
        Block trials = columns.ofTrainingRows(table.trials(), coordinates);
        boolean large = table.folds().large();
        MonotoneColumns monotone = MonotoneColumns.of(constraints, table, columns, coordinates);
        Bins bins = monotone.restrict(
                large
                        ? Bins.of(
                                sample.rows().points(),
                                columns.mostBins(coordinates),
                                table.rowCount() < LEAST_ROWS_FOR_FOUR_GRIDS ? 2 : 4)
                        : Bins.of(trials.rows().points(), columns.mostBins(coordinates), 2));
        Deadline deadline = context.deadline().share(GROWING_SHARE);
        double rate = RATE.isSetIn(settings)
                ? RATE.in(settings)
                : Math.min(
                        MOST_LARGE_RATE,
                        Math.max(
                                sketch.rateToEndBy(deadline),
                                sketch.rate() * (large ? Math.max(1, table.rowCount() / ROWS_OF_THAT_RATE) : 1)));
        int stages = STAGES.isSetIn(settings)
                ? STAGES.in(settings)
                : (int) Math.min(
                        MOST_STAGES,
                        SMALL_TABLE_STAGES
                                * (large ? Math.max(1, Math.cbrt(table.rowCount() / ROWS_OF_THOSE_STAGES)) : 1));
        BoostingPlan plan = new BoostingPlan(
                DEPTH.in(settings),
                rate,
                stages,
                target.objective(),
                target.classes().outputs(),
                TreeColumns.linear(table, coordinates),
                monotone.directions());
        double shift = target.warp().linkShift();
        FoldEnsemble.Grown grown = large
                ? new DistributedBoosting(
                                plan,
                                bins,
                                sample,
                                shift,
                                table,
                                block -> columns.ofTrainingRows(block, coordinates),
                                settings.seed(),
                                engine)
                        .grow(DEPTH.isSetIn(settings) ? plan.depth() : BoostingPlan.MOST_DEPTH, deadline)
                : FoldEnsemble.grow(plan, bins, sample, shift, FOLDS, settings.seed(), engine, deadline);
        if (deadline.hasPassed()) {
            context.notes().leftOut("further boosted trees");
        }
        FoldEnsemble means = grown.sums();
        if (means.stages() >= stages && grown.lateGain() > LEAST_LATE_GAIN) {
            context.notes()
                    .warn(String.format(
                            Locale.ROOT,
                            "Boosting reached its limit of %,d stages while its held-out error was still falling. More may help: raise the expert option 'stages'.",
                            stages));
        }
        noteCodes(table, coordinates, context);
        context.notes()
                .chose(
                        "boosting",
                        means.stages() == 0
                                ? "no trees, since none lowered the held-out error"
                                : String.format(
                                        Locale.ROOT, "%d trees at a learning rate of %.2f", means.stages(), rate));
        BoostedHead head = new BoostedHead(
                coordinates,
                withErrors(
                        columns,
                        bins,
                        means,
                        trials,
                        large ? FoldPlan.holdout(sample, false).first(trials.count()) : trials,
                        context),
                target.classes());
        double[] importances = PermutationImportance.of(
                means,
                bins,
                trials,
                columns.featureOf(coordinates, table.labelScale()),
                table.features().size(),
                context);
        return new Fit(
                head,
                engine.distribute(List.of(new byte[0])),
                1,
                table.rowCount(),
                Validation.outOfFold(head.heldOut(table.trials())),
                List.of(new Fit.Member(declaration().name(), importances, false)),
                List.of());
    }

    /** Adds the sum that predicts the size of the held-out errors. */
    private static BoostedGp withErrors(
            TreeColumns columns, Bins bins, FoldEnsemble means, Block trials, Block trained, FitContext context) {
        Rows rows = trials.rows();
        double[] heldOut = absoluteErrors(rows, means.outOfFold(trials, bins));
        FoldEnsemble errors = FoldEnsemble.grow(
                        ERROR_PLAN,
                        bins,
                        new Block(Rows.unweighted(rows.points(), heldOut), trials.hashes()),
                        0,
                        FOLDS,
                        context.settings().seed(),
                        new LocalEngine(context.threads()),
                        context.deadline())
                .sums();
        // For a linear smoother, new rows' squared error exceeds the training rows' by twice the latent variance.
        Rows some = trained.first(MOST_RESCORED_VALUES / means.outputs()).rows();
        double[] seen = absoluteErrors(some, means.predict(some.points(), bins.bin(some.points())));
        double latentShare = Math.max(
                        0,
                        1
                                - Vectors.dot(seen, seen)
                                        * heldOut.length
                                        / Math.max(1, seen.length)
                                        / (Vectors.dot(heldOut, heldOut) + Double.MIN_NORMAL))
                / 2;
        return new BoostedGp(columns, bins, means, errors, latentShare);
    }

    private static void noteCodes(TrainingTable table, Coordinates coordinates, FitContext context) {
        List<String> names = IntStream.range(0, coordinates.features())
                .filter(coordinates::isCode)
                .mapToObj(feature -> table.features().get(feature).name())
                .toList();
        if (!names.isEmpty()) {
            context.notes().chose("numbers that are codes", String.join(", ", names));
        }
    }

    /** As they would be at weight 1. Of several outputs, their root mean square. */
    private static double[] absoluteErrors(Rows rows, double[] predicted) {
        int outputs = predicted.length / Math.max(1, rows.count());
        double[] labels = Indicators.plain(rows.labels(), outputs);
        double[] squares = new double[rows.count()];
        for (int at = 0; at < labels.length; at++) {
            squares[at % squares.length] += Math.pow(labels[at] - predicted[at], 2) / outputs;
        }
        return Vectors.of(squares.length, row -> Math.sqrt(rows.weights()[row]) * Math.sqrt(squares[row]));
    }
}
