package io.copse.partitioning.boosting;

import io.copse.kernels.boosting.Bins;
import io.copse.kernels.boosting.BoostingPlan;
import io.copse.kernels.boosting.SumScale;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.GlobalFamily;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** {@code --expert boosted}. It learns the many weak effects that no cell of local experts has rows enough to see. */
public final class BoostedMethod implements Method, GlobalFamily {
    private static final ExpertOption<Integer> DEPTH =
            ExpertOption.whole("depth", 6, 1, BoostingPlan.MOST_DEPTH, "digits of each boosted tree");
    private static final ExpertOption<Double> RATE = ExpertOption.number(
            "rate",
            0,
            rate -> rate > 0 && rate <= 1,
            "above 0 and at most 1",
            "the share of each boosted tree that is added");
    private static final ExpertOption<Integer> STAGES =
            ExpertOption.whole("stages", 1500, 1, 20_000, "the most boosted trees in a sum");

    /** With fewer rows, two folds hold out too few to judge by. */
    private static final int FEW_SKETCH_ROWS = 1000;

    private static final int SKETCH_STAGES = 150;
    private static final double SKETCH_RATE = 0.2;

    /** The rate is set so that about this many stages do what the sketch did. */
    private static final double AIMED_STAGES = 500;

    private static final double LEAST_RATE = 0.03;
    private static final double MOST_RATE = 0.1;
    private static final BoostingPlan ERROR_PLAN = new BoostingPlan(4, 0.15, 60, SumScale.LOG, new int[0]);

    /** From here on only two folds are grown. They hold out rows enough, and more sums would hardly differ. */
    private static final int LEAST_ROWS_FOR_TWO_FOLDS = 65_536;

    private static final int TRIAL_ROWS = 32_768;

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
    public Head read(BinaryReader in) {
        return new BoostedHead(Coordinates.read(in));
    }

    @Override
    public Predictor read(BinaryReader in, Coordinates coordinates) {
        return BoostedGp.read(in, coordinates);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        LabelWarp scale = LabelWarp.choose(table, this, context);
        TrainingTable scaled = scale.apply(table);
        Coordinates coordinates = Coordinates.withCalendar(scaled).withCodes(scaled);
        GlobalFit fit = fit(
                table, coordinates, scale, sketch(table, coordinates, scale, Sketch.ROWS, context), engine, context);
        Block trials = FoldEnsemble.heldOutBy(foldsOf(table), table.sample()).first(TRIAL_ROWS);
        HeldOut heldOut = new HeldOut(
                trials.rows().labels(),
                trials.rows().weights(),
                trials.hashes(),
                List.of(fit.predictor().heldOut(trials, coordinates)));
        return new Fit(
                new BoostedHead(coordinates),
                engine.distribute(List.of(BinaryWriter.bytesOf(fit.predictor()::write))),
                1,
                table.rowCount(),
                Validation.of(List.of(heldOut)),
                List.of(new Fit.Family(declaration().name(), fit.relevance(), false)),
                List.of());
    }

    @Override
    public GlobalFit fitProbability(TrainingTable table, Coordinates coordinates, Engine engine, FitContext context) {
        Target odds = new Target(SumScale.LOGIT, 0);
        return fit(table, coordinates, odds, sketch(table, coordinates, odds, Sketch.ROWS, context), engine, context);
    }

    @Override
    public Sketch sketch(TrainingTable table, Coordinates coordinates, LabelWarp scale, int rows, FitContext context) {
        return sketch(table, coordinates, Target.of(scale), rows, context);
    }

    private static Sketch sketch(
            TrainingTable table, Coordinates coordinates, Target target, int rows, FitContext context) {
        TreeColumns columns = TreeColumns.of(table, coordinates, target.scale());
        Block few = columns.ofTrainingRows(table.sample().first(rows), coordinates);
        Bins bins = Bins.of(few.rows().points(), columns.mostBins(coordinates));
        FoldEnsemble sums = rough(few, bins, coordinates, target, context);
        double[] predicted = sums.outOfFold(few, bins);
        return new Sketch(
                predicted,
                Arrays.stream(Vectors.of(
                                few.count(),
                                row -> few.rows().weights()[row]
                                        * Math.pow(few.rows().labels()[row] - predicted[row], 2)))
                        .filter(Double::isFinite)
                        .average()
                        .orElse(0),
                sums.stages(),
                () -> PermutationImportance.of(
                        sums,
                        bins,
                        few,
                        columns.featureOf(coordinates, table.labelScale()),
                        table.features().size(),
                        context));
    }

    @Override
    public GlobalFit fit(
            TrainingTable table,
            Coordinates coordinates,
            LabelWarp scale,
            Sketch sketch,
            Engine engine,
            FitContext context) {
        return fit(table, coordinates, Target.of(scale), sketch, engine, context);
    }

    private static GlobalFit fit(
            TrainingTable table,
            Coordinates coordinates,
            Target target,
            Sketch sketch,
            Engine engine,
            FitContext context) {
        Settings settings = context.settings();
        TreeColumns columns = TreeColumns.of(table, coordinates, target.scale());
        Block sample = columns.ofTrainingRows(table.sample(), coordinates);
        int folds = foldsOf(table);
        Block trials = FoldEnsemble.heldOutBy(folds, sample).first(TRIAL_ROWS);
        Bins bins = Bins.of(trials.rows().points(), columns.mostBins(coordinates));
        double rate = RATE.isSetIn(settings)
                ? RATE.in(settings)
                : rate(sketch.steps() * Math.sqrt((double) sample.count() / sketch.heldOut().length));
        BoostingPlan plan = new BoostingPlan(
                DEPTH.in(settings), rate, STAGES.in(settings), target.scale(), TreeColumns.effects(coordinates));
        FoldEnsemble means = FoldEnsemble.grow(plan, bins, sample, target.shift(), folds, settings.seed(), engine);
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

        Rows rows = trials.rows();
        double[] heldOut = absoluteErrors(rows, means.outOfFold(trials, bins));
        FoldEnsemble errors = FoldEnsemble.grow(
                ERROR_PLAN,
                bins,
                new Block(new Rows(rows.points(), heldOut, Vectors.filled(rows.count(), 1)), trials.hashes()),
                0,
                folds,
                settings.seed(),
                new LocalEngine(context.threads()));
        // For a linear smoother, new rows' squared error exceeds the training rows' by twice the latent variance.
        double[] seen = absoluteErrors(rows, means.predict(rows.points(), bins.bin(rows.points())));
        double latentShare =
                Math.max(0, 1 - Vectors.dot(seen, seen) / (Vectors.dot(heldOut, heldOut) + Double.MIN_NORMAL)) / 2;
        return new GlobalFit(
                new BoostedGp(columns, bins, means, errors, latentShare),
                PermutationImportance.of(
                        means,
                        bins,
                        trials,
                        columns.featureOf(coordinates, table.labelScale()),
                        table.features().size(),
                        context));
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

    /** What is decided from it should not turn on the seed, so it takes none. */
    private static FoldEnsemble rough(
            Block few, Bins bins, Coordinates coordinates, Target target, FitContext context) {
        BoostingPlan plan = new BoostingPlan(
                DEPTH.in(context.settings()),
                SKETCH_RATE,
                SKETCH_STAGES,
                target.scale(),
                TreeColumns.effects(coordinates));
        return FoldEnsemble.grow(
                plan,
                bins,
                few,
                target.shift(),
                few.count() < FEW_SKETCH_ROWS ? FoldEnsemble.FOLDS : 2,
                0,
                new LocalEngine(context.threads()));
    }

    private static int foldsOf(TrainingTable table) {
        return table.sample().count() < LEAST_ROWS_FOR_TWO_FOLDS ? FoldEnsemble.FOLDS : 2;
    }

    /** Small steps where there is little to learn, and larger ones where there is much. */
    private static double rate(double sketchStages) {
        return sketchStages >= SKETCH_STAGES
                ? MOST_RATE
                : Math.max(LEAST_RATE, SKETCH_RATE * sketchStages / AIMED_STAGES);
    }

    /** As they would be at weight 1. */
    private static double[] absoluteErrors(Rows rows, double[] predicted) {
        return Vectors.of(
                rows.count(), row -> Math.sqrt(rows.weights()[row]) * Math.abs(rows.labels()[row] - predicted[row]));
    }

    /** What the trees add up to, for a label that is moved by the shift. */
    private record Target(SumScale scale, double shift) {
        static Target of(LabelWarp warp) {
            return new Target(warp.warps() ? SumScale.LOG : SumScale.MEAN, warp.linkShift());
        }
    }

    private record BoostedHead(Coordinates coordinates) implements EncodingHead {
        @Override
        public Shard open(byte[] shard) {
            BoostedGp gp = BoostedGp.read(new BinaryReader(shard), coordinates);
            return queries -> List.of(gp.estimate(queries, coordinates));
        }

        @Override
        public void write(BinaryWriter out) {
            coordinates.write(out);
        }
    }
}
