package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.kernels.likelihood.GaussianLikelihood;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.classes.ClassBlend;
import io.copse.partitioning.classes.ClassExperts;
import io.copse.partitioning.classes.ClassesHead;
import io.copse.partitioning.classes.OneClass;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.AlignedMethod;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.GlobalFamily;
import io.copse.partitioning.methods.LabelWarp;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.Classes;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fits a classifier. Local experts regress each class's indicator, the global family fits its log odds, and held-out rows
 * blend them. The indicators are plain, and not the weighted targets of Milios et al., "Dirichlet-based Gaussian Processes
 * for Large-scale Calibrated Classification" (2018), since the blend calibrates them anyway.
 */
final class ClassTrainer {
    private static final int PARTS = 4;
    private static final int TRIAL_ROWS = 32_768;

    private final ClassExperts experts;
    private final TrainingTable table;
    private final boolean grouped;
    private final Engine engine;
    private final FitContext context;
    private final Optional<Validation.Refit> aligned;

    /** The first rows of the sample, and the number of each one's class. */
    private final Block trials;

    private final List<OneClass> fitted = new ArrayList<>();
    private final List<Fit> localFits = new ArrayList<>();
    private final double[] relevance;

    /** By fitted class and trial row; empty for a row that some family did not hold out. */
    private final List<double[][]> signals = new ArrayList<>();

    private ClassTrainer(
            ClassExperts experts, TrainingTable table, boolean grouped, Engine engine, FitContext context) {
        this.experts = experts;
        this.table = table;
        this.grouped = grouped;
        this.engine = engine;
        this.context = context;
        aligned = experts.local().map(AlignedMethod::inSameShards);
        trials = table.sample().first(TRIAL_ROWS);
        relevance = new double[table.features().size()];
    }

    static Trainer.Trained train(Settings settings, Columns columns, Distributed<RawBlock> input, Engine engine) {
        ClassExperts experts = Methods.forClasses(settings.expert());
        experts.declaration().requireOptions(settings);
        requireSuitable(settings, columns);
        Notes notes = new Notes();
        Distributed<RawBlock> raw = input.keep();
        Classes classes = Classes.of(columns, raw, notes);
        TrainingTable standardised =
                TablePreparation.prepare(columns, classes.number(raw), settings.seed(), engine, notes);
        LabelScale scale = standardised.labelScale();
        TrainingTable table = standardised.relabelled(new LabelScale(0, 1), label -> Math.rint(scale.restore(label)));
        CalibrationStep.noteConstants(table, notes);
        return new ClassTrainer(
                        experts, table, columns.isGrouped(), engine, Trainer.contextFor(settings, table, engine, notes))
                .fit(classes, columns);
    }

    private static void requireSuitable(Settings settings, Columns columns) {
        columns.features().stream()
                .filter(feature -> feature.role() != Feature.Role.COVARIATE)
                .findFirst()
                .ifPresent(feature -> {
                    throw new InvalidInputException("Label column '" + columns.label() + "' holds classes, so '"
                            + feature.name() + "' cannot be a time, place or series. Give it as a plain feature.");
                });
        if (!settings.likelihood().equals(LabelForms.AUTO) || LabelWarp.OPTION.isSetIn(settings)) {
            throw new InvalidInputException("Label column '" + columns.label()
                    + "' holds classes, which have no likelihood or scale to choose. Leave that setting out.");
        }
    }

    private Trainer.Trained fit(Classes classes, Columns columns) {
        int[] present = classes.present();
        double[] shares = sharesOf(present);
        for (int index : ClassesHead.fittedAmong(present)) {
            fitClass(index, shares[Arrays.binarySearch(present, index)]);
        }
        int[] rows = IntStream.range(0, trials.count())
                .filter(row -> signals.stream().allMatch(ofClass -> ofClass[row].length > 0))
                .toArray();
        double[][][] inputs = Arrays.stream(rows)
                .mapToObj(row -> ClassesHead.byClass(
                        signals.stream().map(ofClass -> ofClass[row]).toList()))
                .toArray(double[][][]::new);
        int[] labels = Arrays.stream(rows)
                .map(row -> Arrays.binarySearch(present, (int) trials.rows().labels()[row]))
                .toArray();
        double[] weights = Indices.select(trials.rows().weights(), rows);
        Function<int[], ClassBlend> blendOf = some -> ClassBlend.fit(
                Arrays.stream(some).mapToObj(row -> inputs[row]).toArray(double[][][]::new),
                Indices.select(labels, some),
                Indices.select(weights, some),
                Arrays.stream(shares).map(Math::log).toArray(),
                priorSlopes());
        ClassBlend blend = blendOf.apply(Indices.range(rows.length));
        noteBlend(blend);
        // Each part is scored by a blend of the others.
        List<ClassBlend> others = context.inParallel(
                PARTS,
                part -> blendOf.apply(IntStream.range(0, rows.length)
                        .filter(row -> row % PARTS != part)
                        .toArray()));
        ClassDistribution predicted = new ClassDistribution(
                IntStream.range(0, rows.length)
                        .mapToObj(row -> others.get(row % PARTS).probabilities(inputs[row]))
                        .toArray(double[][]::new),
                new double[rows.length]);
        double[] importances = CalibrationStep.shares(
                Vectors.of(relevance.length, feature -> table.isConstant(feature) ? 0 : relevance[feature]));
        ClassesHead head = new ClassesHead(classes.names().size(), present, List.copyOf(fitted), blend);
        return new Trainer.Trained(
                new Model(
                        table.features(),
                        table.labelScale(),
                        head,
                        Calibration.NONE,
                        new Novelty(importances, 1),
                        new GaussianLikelihood(),
                        RowWeights.NONE,
                        importances,
                        summarise(classes, predicted, labels),
                        columns.reading()),
                joinShards());
    }

    /** A class that the sample missed counts as half a row. */
    private double[] sharesOf(int[] present) {
        Rows rows = table.sample().rows();
        double[] weights = new double[present.length];
        IntStream.range(0, rows.count())
                .forEach(row -> weights[Arrays.binarySearch(present, (int) rows.labels()[row])] += rows.weights()[row]);
        return CalibrationStep.shares(
                Arrays.stream(weights).map(weight -> Math.max(0.5, weight)).toArray());
    }

    private void fitClass(int index, double share) {
        LabelScale scale = OneClass.scaleOf(share);
        TrainingTable indicators = table.relabelled(table.labelScale(), label -> label == index ? 1 : 0);
        TrainingTable standardised = indicators.relabelled(scale, scale::standardise);
        // The first class's choices stand for all in the summary.
        FitContext own = fitted.isEmpty()
                ? context
                : new FitContext(context.settings(), context.totalRows(), context.threads(), new Notes());
        Optional<Fit> local = aligned.map(method -> method.train(standardised, engine, own));
        List<EncodingHead> heads =
                local.stream().map(fit -> (EncodingHead) fit.head()).toList();
        Coordinates plain = heads.isEmpty()
                ? Coordinates.withCalendar(standardised)
                : heads.get(0).coordinates();
        Coordinates coordinates = experts.global().isPresent() ? plain.withCodes(standardised) : plain;
        Optional<GlobalFamily.GlobalFit> global =
                experts.global().map(family -> family.fitProbability(indicators, coordinates, engine, own));
        OneClass one = new OneClass(
                index,
                share,
                coordinates,
                heads,
                global.stream().map(GlobalFamily.GlobalFit::predictor).toList());
        Vectors.addScaled(
                relevance,
                share,
                CalibrationStep.shares(global.map(GlobalFamily.GlobalFit::relevance)
                        .filter(parts -> local.isEmpty() || Arrays.stream(parts).sum() > 0)
                        .orElseGet(() -> local.orElseThrow().families().get(0).relevance())));
        signals.add(heldOutSignals(
                one,
                local.map(
                        fit -> CrossValidation.validate(experts.local().orElseThrow(), fit, standardised, grouped, own)
                                .leftOut())));
        fitted.add(one);
        local.ifPresent(localFits::add);
    }

    private double[][] heldOutSignals(OneClass one, Optional<HeldOut> local) {
        List<LatentEstimate> global = one.global().stream()
                .map(predictor -> predictor.heldOut(trials, one.coordinates()))
                .toList();
        Map<Long, Integer> places = new HashMap<>();
        local.ifPresent(
                heldOut -> IntStream.range(0, heldOut.count()).forEach(row -> places.put(heldOut.hashes()[row], row)));
        int[] found = Arrays.stream(trials.hashes())
                .mapToInt(hash -> places.getOrDefault(hash, -1))
                .toArray();
        List<LatentEstimate> inOrder = local.filter(heldOut -> heldOut.count() > 0)
                .map(heldOut -> heldOut.select(Arrays.stream(found)
                                .map(place -> Math.max(0, place))
                                .toArray())
                        .estimates())
                .orElse(List.of());
        return IntStream.range(0, trials.count())
                .mapToObj(row -> (local.isPresent() && found[row] < 0)
                                || global.stream().anyMatch(estimate -> Double.isNaN(estimate.mean()[row]))
                        ? new double[0]
                        : one.signals(global, inOrder, row))
                .toArray(double[][]::new);
    }

    private double[] priorSlopes() {
        return experts.local().isEmpty()
                ? new double[] {1, 0, 0}
                : experts.global().isEmpty() ? new double[] {0, 0.5, 0.5} : new double[] {0.6, 0.3, 0.1};
    }

    private void noteBlend(ClassBlend blend) {
        double[] slopes = blend.coefficients();
        if (experts.local().isPresent() && experts.global().isPresent()) {
            context.notes()
                    .chose(
                            "blend",
                            String.format(
                                    Locale.ROOT,
                                    "local experts %.2f, %s %.2f",
                                    slopes[1] + slopes[2],
                                    experts.global().get().declaration().name(),
                                    slopes[0]));
        }
    }

    private TrainingSummary summarise(Classes classes, ClassDistribution predicted, int[] labels) {
        return new TrainingSummary(
                experts.declaration().name(),
                table.rowCount(),
                Math.max(1, localFits.stream().mapToLong(Fit::cells).sum()),
                localFits.stream().mapToLong(Fit::largestCell).max().orElse(table.rowCount()),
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

    private Distributed<byte[]> joinShards() {
        if (localFits.isEmpty()) {
            return engine.distribute(List.of(new byte[0]));
        }
        return ClassesHead.join(localFits.stream().map(Fit::shards).toList());
    }
}
