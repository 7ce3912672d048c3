package io.copse.partitioning;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Indicators;
import io.copse.kernels.data.Rows;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.GaussianLikelihood;
import io.copse.kernels.likelihood.Objective;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.calibration.Softmax;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.ensemble.ClassEnsemble;
import io.copse.partitioning.ensemble.ClassOutlook;
import io.copse.partitioning.ensemble.ClassesHead;
import io.copse.partitioning.ensemble.Ensemble;
import io.copse.partitioning.ensemble.EnsembleHead;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Classes;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.FeatureProfile;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A label of classes. All are fitted together, and a softmax makes probabilities of their blended log odds. */
final class ClassLabels implements Labels {
    private final Ensemble ensemble;
    private final Columns columns;
    private final Classes classes;
    private final TrainingTable table;
    private final int[] present;
    /** Of the rows' weight, for each class that is present. */
    private final double[] shares;

    ClassLabels(Ensemble ensemble, long seed, Columns columns, Distributed<RawBlock> raw, Engine engine, Notes notes) {
        this.ensemble = ensemble;
        this.columns = columns;
        classes = Classes.of(columns, raw, notes);
        ConstraintRules.requireTwoClasses(columns, classes.presentNames());
        TrainingTable standardised = TablePreparation.preparePlain(columns, classes.number(raw), seed, engine, notes);
        LabelScale scale = standardised.labelScale();
        int[] numbers = classes.present();
        present = numbers;
        // Rows carry their class's place among those that are present.
        table = standardised.relabelled(
                new LabelScale(0, 1), label -> Arrays.binarySearch(numbers, (int) Math.rint(scale.restore(label))));
        Rows rows = table.sample().rows();
        double[] weights = new double[present.length];
        IntStream.range(0, rows.count()).forEach(row -> weights[(int) rows.labels()[row]] += rows.weights()[row]);
        // A class that the sample missed counts as half a row.
        shares = Blending.shares(
                Arrays.stream(weights).map(weight -> Math.max(0.5, weight)).toArray());
    }

    @Override
    public TrainingTable table() {
        return table;
    }

    @Override
    public Fit fit(Engine engine, FitContext context) {
        return ensemble.fit(Target.ofClasses(table, shares, context), engine, context);
    }

    @Override
    public Distributed<byte[]> shards(Fit fit) {
        return fit.shards().map(ClassesHead::shardOf);
    }

    @Override
    public Model calibrate(Fit fit, Blending blending, FitContext context) {
        ClassesHead head = calibrate(fit, fit.validation().leftOut(), blending);
        Blend blend = head.fitted().get(0).blend();
        Blending.note(fit, blend, context.notes());
        double[] importances = Blending.importances(fit, blend, table);
        return new Model(
                table.features(),
                table.labelScale(),
                head,
                Calibration.NONE,
                new Novelty(importances, 1),
                new GaussianLikelihood(),
                RowWeights.NONE,
                importances,
                summarise(fit, blending, context),
                FeatureProfile.noted(columns.reading(), table),
                null,
                Condenser.NONE);
    }

    @Override
    public Fit refit(TrainingTable earlier, Engine engine, FitContext context) {
        return ensemble.fit(Target.ofClasses(earlier, shares, context), engine, context);
    }

    @Override
    public Model withOutlook(Model model, ForwardTrial trial, FitContext context) {
        ClassesHead head = (ClassesHead) model.head();
        HeldOut rows = trial.rows();
        Blend blend = trial.blend(Objective.LOGISTIC);
        double[][] scores = scores(List.of(head.fitted().get(0).with(blend)), rows);
        int[] labels = placesOf(rows);
        // Another slope would be a jump where the period ends.
        Softmax softmax =
                trial.isMonotoneInTime() ? head.softmax() : head.softmax().withSlopeFor(scores, labels, rows.weights());
        ClassDistribution predicted = new ClassDistribution(
                Arrays.stream(scores).map(softmax::probabilities).toArray(double[][]::new), new double[labels.length]);
        return model.with(
                head.with(new ClassOutlook(trial.period(), blend, softmax)),
                null,
                trial.summarise(
                        model.summary(),
                        blend,
                        Double.NaN,
                        logLoss(predicted, labels),
                        accuracy(predicted, labels),
                        context.notes()));
    }

    private static double logLoss(ClassDistribution predicted, int[] labels) {
        return -IntStream.range(0, labels.length)
                .mapToDouble(row -> predicted.logDensity(row, labels[row]))
                .average()
                .orElse(Double.NaN);
    }

    private static double accuracy(ClassDistribution predicted, int[] labels) {
        return IntStream.range(0, labels.length)
                .map(row -> predicted.choose(row, new double[0]) == labels[row] ? 1 : 0)
                .average()
                .orElse(Double.NaN);
    }

    private ClassesHead calibrate(Fit fit, HeldOut trials, Blending blending) {
        List<ClassEnsemble> fitted = List.of(new ClassEnsemble(
                new Indicators(Arrays.copyOfRange(shares, ClassesHead.firstFitted(shares.length), shares.length)),
                (EnsembleHead) fit.head(),
                blending.fit(fit, trials, Objective.LOGISTIC)));
        return new ClassesHead(
                classes.names().size(),
                present,
                fitted,
                Softmax.fit(scores(fitted, trials), placesOf(trials), trials.weights(), shares));
    }

    /** Each fold is scored by the blend and the softmax of the others. */
    private TrainingSummary summarise(Fit fit, Blending blending, FitContext context) {
        HeldOut trials = fit.validation().leftOut();
        int[] labels = placesOf(trials);
        ClassDistribution predicted = new ClassDistribution(new double[labels.length][], new double[labels.length]);
        FoldPlan.crossFit(trials.hashes(), context.threads(), split -> {
                    ClassesHead others = calibrate(fit, trials.select(split.kept()), blending);
                    return Map.entry(
                            split.heldOut(),
                            Arrays.stream(scores(others.fitted(), trials.select(split.heldOut())))
                                    .map(others.softmax()::probabilities)
                                    .toList());
                })
                .forEach(fold -> IntStream.range(0, fold.getKey().length)
                        .forEach(at -> predicted.probabilities()[fold.getKey()[at]] =
                                fold.getValue().get(at)));
        return new TrainingSummary(
                ensemble.declaration().name(),
                table.folds().givenRows(),
                fit.cells(),
                fit.largestCell(),
                Double.NaN,
                logLoss(predicted, labels),
                Double.NaN,
                context.notes().choices(),
                context.notes().warnings(),
                classes.names(),
                accuracy(predicted, labels));
    }

    private static double[][] scores(List<ClassEnsemble> fitted, HeldOut trials) {
        return IntStream.range(0, trials.count())
                .mapToObj(row -> ClassesHead.scores(fitted, List.of(trials.estimates()), row))
                .toArray(double[][]::new);
    }

    private static int[] placesOf(HeldOut trials) {
        return Arrays.stream(trials.labels()).mapToInt(label -> (int) label).toArray();
    }

    @Override
    public List<String> presentClasses() {
        return classes.presentNames();
    }
}
