package io.copse.partitioning.boosting;

import static io.copse.kernels.Defaults.Boosting.JUDGED_ROWS;
import static io.copse.kernels.Defaults.FOLDS;
import static io.copse.kernels.Defaults.Folds.TRIAL_ROWS;

import io.copse.kernels.Rule;
import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.BoostingPlan;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.HeldOut;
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
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Boosted trees. They learn the many weak effects that no cell of local experts has rows enough to see. */
public final class BoostedFamily implements Family {
    private static final ExpertOption<Integer> DEPTH =
            ExpertOption.whole("depth", 6, 1, BoostingPlan.MOST_DEPTH, "levels of each boosted tree");
    private static final ExpertOption<Double> RATE = ExpertOption.number(
            "rate",
            0,
            rate -> rate > 0 && rate <= 1,
            "above 0 and at most 1",
            "the share of each boosted tree that is added");
    private static final ExpertOption<Integer> STAGES =
            ExpertOption.whole("stages", 1500, 1, 20_000, "the most boosted trees in a sum");
    private static final BoostingPlan ERROR_PLAN = new BoostingPlan(4, 0.15, 60, Objective.POISSON);
    /** From here on only two folds are grown. They hold out rows enough, and more sums would hardly differ. */
    private static final int LEAST_ROWS_FOR_TWO_FOLDS = 65_536;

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
                new Sketch(target, target.coordinates(), JUDGED_ROWS, DEPTH.in(context.settings()), context).loss());
    }

    @Override
    public Fitted fit(Target target, Optional<HeldOut> rivals, Engine engine, FitContext context) {

        Coordinates coordinates = target.coordinates().withCodes(target.gaussian());
        Sketch sketch = context.notes()
                .timed(
                        "A rough boosted fit",
                        () -> new Sketch(target, coordinates, TRIAL_ROWS, DEPTH.in(context.settings()), context));
        if (rivals.isPresent() && !sketch.addsTo(rivals.get()) && Rule.SKIP_BOOSTING.isOn()) {
            return new Fitted(Optional.empty(), sketch.importances(context), this);
        }
        Fit fit = context.notes().timed("Boosting", () -> boost(target, coordinates, sketch, engine, context));
        return new Fitted(Optional.of(fit), fit.families().get(0).relevance(), this);
    }

    private Fit boost(Target target, Coordinates coordinates, Sketch sketch, Engine engine, FitContext context) {
        Settings settings = context.settings();
        TrainingTable table = target.table();
        TreeColumns columns = TreeColumns.of(table, coordinates, target.objective());
        Block sample = columns.ofTrainingRows(table.sample(), coordinates);
        int folds = sample.count() < LEAST_ROWS_FOR_TWO_FOLDS ? FOLDS : 2;
        Block trials = FoldEnsemble.heldOutBy(folds, sample).first(TRIAL_ROWS);
        Bins bins = Bins.of(trials.rows().points(), columns.mostBins(coordinates));
        double rate = RATE.isSetIn(settings) ? RATE.in(settings) : sketch.rate();
        BoostingPlan plan = new BoostingPlan(DEPTH.in(settings), rate, STAGES.in(settings), target.objective());
        FoldEnsemble means =
                FoldEnsemble.grow(plan, bins, sample, target.warp().linkShift(), folds, settings.seed(), engine);
        if (sample.count() < table.rowCount()) {
            Engine.Shared<Coordinates> shared = engine.share(coordinates);
            means = means.refit(
                    plan,
                    bins,
                    table.blocks().map(block -> columns.ofTrainingRows(block, shared.get())),
                    table,
                    engine);
        }
        noteCodes(table, coordinates, context);
        context.notes().chose("boosting", String.format(Locale.ROOT, "%d stages at rate %.2f", means.stages(), rate));
        BoostedHead head = new BoostedHead(
                coordinates,
                withErrors(columns, bins, means, trials, context),
                target.loss() == Objective.LOGISTIC ? target.share() : Double.NaN);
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
                Validation.outOfFold(head.heldOut(
                        FoldEnsemble.heldOutBy(folds, table.sample()).first(TRIAL_ROWS))),
                List.of(new Fit.Member(declaration().name(), importances, false)),
                List.of());
    }

    /** Adds the sum that predicts the size of the held-out errors. */
    private static BoostedGp withErrors(
            TreeColumns columns, Bins bins, FoldEnsemble means, Block trials, FitContext context) {
        Rows rows = trials.rows();
        double[] heldOut = absoluteErrors(rows, means.outOfFold(trials, bins));
        FoldEnsemble errors = FoldEnsemble.grow(
                ERROR_PLAN,
                bins,
                new Block(Rows.unweighted(rows.points(), heldOut), trials.hashes()),
                0,
                means.sums().size(),
                context.settings().seed(),
                new LocalEngine(context.threads()));
        // For a linear smoother, new rows' squared error exceeds the training rows' by twice the latent variance.
        double[] seen = absoluteErrors(rows, means.predict(rows.points(), bins.bin(rows.points())));
        double latentShare =
                Math.max(0, 1 - Vectors.dot(seen, seen) / (Vectors.dot(heldOut, heldOut) + Double.MIN_NORMAL)) / 2;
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

    /** As they would be at weight 1. */
    private static double[] absoluteErrors(Rows rows, double[] predicted) {
        return Vectors.of(
                rows.count(), row -> Math.sqrt(rows.weights()[row]) * Math.abs(rows.labels()[row] - predicted[row]));
    }
}
