package io.copse.partitioning;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Rows;
import io.copse.kernels.gp.LatentEstimate;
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
import io.copse.partitioning.ensemble.ClassesHead;
import io.copse.partitioning.ensemble.Ensemble;
import io.copse.partitioning.ensemble.EnsembleHead;
import io.copse.partitioning.ensemble.OneClass;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Target;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Classes;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A label of classes. Each class is a target, and a softmax makes probabilities of their blended log odds. */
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
        TrainingTable standardised = TablePreparation.preparePlain(columns, classes.number(raw), seed, engine, notes);
        LabelScale scale = standardised.labelScale();
        table = standardised.relabelled(new LabelScale(0, 1), label -> Math.rint(scale.restore(label)));
        present = classes.present();
        Rows rows = table.sample().rows();
        double[] weights = new double[present.length];
        IntStream.range(0, rows.count()).forEach(row -> weights[placeOf(rows.labels()[row])] += rows.weights()[row]);
        // A class that the sample missed counts as half a row.
        shares = Blending.shares(
                Arrays.stream(weights).map(weight -> Math.max(0.5, weight)).toArray());
    }

    @Override
    public TrainingTable table() {
        return table;
    }

    @Override
    public List<Fit> fit(Engine engine, FitContext context) {
        return ensemble.fit(
                IntStream.range(ClassesHead.firstFitted(present.length), present.length)
                        .mapToObj(place -> Target.ofClass(
                                table,
                                present[place],
                                shares[place],
                                present.length - ClassesHead.firstFitted(present.length),
                                context))
                        .iterator(),
                engine,
                context);
    }

    @Override
    public Distributed<byte[]> shards(List<Fit> fits) {
        return ClassesHead.join(fits.stream().map(Fit::shards).toList());
    }

    @Override
    public Model calibrate(List<Fit> fits, Blending blending, FitContext context) {
        // The last part has no estimates, and gives each row's class.
        List<HeldOut> trials = HeldOut.common(Stream.concat(
                        fits.stream().map(fit -> fit.validation().leftOut()),
                        Stream.of(HeldOut.of(table.heldOutRows(), List.of())))
                .toList());
        ClassesHead head = calibrate(fits, trials, blending);
        List<Blend> blends = head.fitted().stream().map(OneClass::blend).toList();
        Blending.note(fits, blends, context.notes());
        double[] importances = Blending.importances(
                fits,
                blends,
                head.fitted().stream().mapToDouble(OneClass::share).toArray(),
                table);
        return new Model(
                table.features(),
                table.labelScale(),
                head,
                Calibration.NONE,
                new Novelty(importances, 1),
                new GaussianLikelihood(),
                RowWeights.NONE,
                importances,
                summarise(fits, trials, blending, context),
                columns.reading());
    }

    private ClassesHead calibrate(List<Fit> fits, List<HeldOut> trials, Blending blending) {
        int first = ClassesHead.firstFitted(present.length);
        List<OneClass> fitted = IntStream.range(0, fits.size())
                .mapToObj(at -> new OneClass(
                        shares[first + at],
                        (EnsembleHead) fits.get(at).head(),
                        blending.fit(fits.get(at), trials.get(at), Objective.LOGISTIC)))
                .toList();
        return new ClassesHead(
                classes.names().size(),
                present,
                fitted,
                Softmax.fit(
                        scores(fitted, trials), placesOf(trials), trials.get(0).weights(), shares));
    }

    /** Each fold is scored by the blends and the softmax of the others. */
    private TrainingSummary summarise(List<Fit> fits, List<HeldOut> trials, Blending blending, FitContext context) {
        int[] labels = placesOf(trials);
        ClassDistribution predicted = new ClassDistribution(new double[labels.length][], new double[labels.length]);
        FoldPlan.crossFit(trials.get(0).hashes(), context.threads(), split -> {
                    ClassesHead others = calibrate(fits, select(trials, split.kept()), blending);
                    return Map.entry(
                            split.heldOut(),
                            Arrays.stream(scores(others.fitted(), select(trials, split.heldOut())))
                                    .map(others.softmax()::probabilities)
                                    .toList());
                })
                .forEach(fold -> IntStream.range(0, fold.getKey().length)
                        .forEach(at -> predicted.probabilities()[fold.getKey()[at]] =
                                fold.getValue().get(at)));
        return new TrainingSummary(
                ensemble.declaration().name(),
                table.folds().givenRows(),
                fits.stream().mapToLong(Fit::cells).sum(),
                fits.stream().mapToLong(Fit::largestCell).max().orElseThrow(),
                Double.NaN,
                -IntStream.range(0, labels.length)
                        .mapToDouble(row -> predicted.logDensity(row, labels[row]))
                        .average()
                        .orElse(Double.NaN),
                Double.NaN,
                context.notes().choices(),
                context.notes().warnings(),
                classes.names(),
                IntStream.range(0, labels.length)
                        .map(row -> predicted.choose(row, new double[0]) == labels[row] ? 1 : 0)
                        .average()
                        .orElse(Double.NaN));
    }

    private static List<HeldOut> select(List<HeldOut> trials, int[] rows) {
        return trials.stream().map(part -> part.select(rows)).toList();
    }

    private static double[][] scores(List<OneClass> fitted, List<HeldOut> trials) {
        List<List<LatentEstimate>> families =
                trials.stream().map(HeldOut::estimates).toList();
        return IntStream.range(0, trials.get(0).count())
                .mapToObj(row -> ClassesHead.scores(fitted, families, row))
                .toArray(double[][]::new);
    }

    private int[] placesOf(List<HeldOut> trials) {
        return Arrays.stream(trials.get(trials.size() - 1).labels())
                .mapToInt(this::placeOf)
                .toArray();
    }

    private int placeOf(double label) {
        return Arrays.binarySearch(present, (int) label);
    }
}
