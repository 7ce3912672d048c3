package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.data.Deadline;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.condense.Condensation;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.ensemble.Ensemble;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.RunMethod;
import io.copse.partitioning.methods.Variogram;
import io.copse.partitioning.model.Background;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.series.CalendarChoice;
import io.copse.partitioning.series.KeyJoining;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.Misreadings;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TrainingTable;
import io.copse.partitioning.table.UnnamedSubjects;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Fits a model to raw rows on any engine: condense, encode, plan the folds, fit the families, blend, calibrate and check. */
public final class Trainer {
    /** No family has this name. */
    private static final String NO_FAMILY = "mean";

    /** The shares of a time limit for the families, and for the first of two fits. The rest is for calibrating, checking and saving. */
    private static final double FITTING_SHARE = 0.85;

    private static final double FIRST_FIT_SHARE = 0.55;

    private final Settings settings;
    private final Deadline deadline;

    /** Refuses bad settings at once, before any row is read. A time limit counts from now. */
    public Trainer(Settings settings) {
        this.settings = settings;
        // Until the columns are known, it is enough that one candidate has all the options given.
        Predicate<Declaration> knowsOptions =
                method -> settings.expertOptions().keySet().stream().allMatch(method::hasOption);
        Declaration named = Methods.named(settings.expert()).declaration();
        (knowsOptions.test(named) ? named : choose(knowsOptions).declaration()).requireOptions(settings);
        Fusion.named(settings.fusion());
        requireUpTo("maxExpertRows", settings.maxExpertRows(), Limits.EXPERT_ROWS);
        requireUpTo("correlationDegree", settings.correlationDegree(), Limits.CORRELATION_DEGREE);
        LabelForms.requireName(settings.likelihood());
        Suitability.requirePremises(settings);
        Methods.named(settings.expert()).check(settings);
        deadline = settings.timeLimit() > 0 ? Deadline.after(FITTING_SHARE * settings.timeLimit()) : Deadline.NONE;
    }

    /** Whether an expert takes several labels in one row. The others need a row for each label. */
    public static boolean takesLabelsSideBySide(String expert) {
        return Methods.named(expert) instanceof RunMethod;
    }

    /** A kernel that the user wrote names the features as they are. */
    public static boolean readsText(Settings settings) {
        return Methods.isGeneral(Methods.named(settings.expert()))
                && settings.kernel().isEmpty();
    }

    /** The input is read once. The result's shards last only until the engine closes. */
    public Trained train(Columns given, Distributed<RawBlock> input, Engine engine) {
        Columns columns = given.withNodes(settings.edges().nodes());
        if (!settings.edges().isEmpty() && Feature.withRole(Feature.Role.NODE, columns.features()).length == 0) {
            throw new InvalidInputException(
                    "There are edges but no node column. Name it with nodeCol (--node), or leave out the edges.");
        }
        Method method = columns.hasClasses()
                ? Methods.forClasses(settings.expert())
                : columns.hasSeveralLabels() ? Methods.named(settings.expert()) : chooseFor(columns.features());
        return train(method, columns, input, engine);
    }

    /** By this very instance of a registered method, which may know more than the rows. */
    public Trained train(Method method, Columns columns, Distributed<RawBlock> input, Engine engine) {
        Suitability.require(method, settings, columns);
        Notes notes = new Notes();
        Distributed<RawBlock> raw = input.keep();
        boolean condenses = Methods.isGeneral(method)
                && (readsText(settings) || !columns.hints().text().isEmpty());
        Condensation condensed = condenses
                ? notes.timed(
                        "Text and screening", () -> Condensation.learn(columns, raw, settings.seed(), engine, notes))
                : Condensation.none(columns, raw, engine);
        if (Feature.withRole(Feature.Role.SERIES, columns.features()).length > 1
                && method.declaration().roles().contains(Feature.Role.SERIES)) {
            KeyJoining keys = new KeyJoining(condensed.columns(), Methods.isForPlanners(method));
            Trained keyed = fit(method, keys.columns(), condensed.rows().map(keys::join), engine, notes);
            return new Trained(keys.restore(keyed.model()), keyed.shards());
        }
        Trained trained =
                fit(method, Maps.settle(method, settings, condensed.columns(), notes), condensed.rows(), engine, notes);
        return new Trained(condensed.restore(trained.model()), trained.shards());
    }

    private Trained fit(Method asked, Columns columns, Distributed<RawBlock> raw, Engine engine, Notes notes) {
        Constraints constraints = columns.hints().constraints();
        Method method = Methods.constrained(asked, columns);
        Settings settled = Methods.isForPlanners(method)
                ? settings.withPremises(CalendarChoice.settle(settings.premises(), columns, notes))
                : settings;
        Labels labels = notes.timed("Reading and sampling", () -> labelsOf(method, columns, raw, engine, notes));
        ConstraintRules.note(constraints, labels.presentClasses(), notes);
        TrainingTable table = labels.table();
        Misreadings.warn(table, notes);
        if (method.declaration().isPlain() && !columns.hasSeveralLabels()) {
            UnnamedSubjects.warn(table, notes);
        }
        FitContext context = new FitContext(
                        settled,
                        table.rowCount(),
                        Math.min(engine.parallelism(), Runtime.getRuntime().availableProcessors()),
                        notes)
                .until(deadline);
        Fit fit = labels.fit(engine, context.withShareOfTime(table.folds().isOrdered() ? FIRST_FIT_SHARE : 1));
        if (table.place().isMap()
                && !columns.hasClasses()
                && Feature.withRole(Feature.Role.EXPOSURE, columns.features()).length == 0) {
            notes.timed("The variogram", () -> Variogram.describe(table, context))
                    .forEach(notes::chose);
        }
        if (constraints.isMonotone() && deadline.isSet()) {
            notes.leftOut("the cost of monotone effects");
        } else if (constraints.isMonotone()) {
            ConstraintRules.noteCost(
                    summaryOf(labels, fit, context),
                    notes.timed(
                            "Fitting without monotone effects",
                            () -> withoutDirections(asked, columns, raw, engine, context)),
                    notes);
        }
        Trained trained = finish(method, labels, fit, constraints, engine, context);
        boolean explained =
                (Methods.isGeneral(method) || method.declaration().isPlain()) && !columns.hasSeveralLabels();
        return explained
                ? new Trained(trained.model().against(Background.of(table, settings.seed())), trained.shards())
                : trained;
    }

    /** Blends, checks and validates forward. */
    private Trained finish(
            Method method, Labels labels, Fit fit, Constraints constraints, Engine engine, FitContext context) {
        TrainingTable table = labels.table();
        Notes notes = context.notes();
        noteConstants(table, notes);
        Distributed<byte[]> shards = labels.shards(fit);
        Trained blended = new Trained(
                notes.timed("Blending and calibration", () -> labels.calibrate(fit, Blending.ALL, context)), shards);
        // The others promise the posterior of the model that the user chose, or scores that are not those of training
        // rows.
        boolean checks = settings.calibrate()
                && method.declaration().isPlain()
                && fit.validation().correctable();
        if (!checks) {
            requireFiniteRates(blended.model(), fit);
            return blended;
        }
        Trained sound = notes.timed("Checking the model", () -> checked(blended, labels, fit, engine, context));
        // A model that failed its check has a family that must stay out of any blend.
        return table.folds().isOrdered() && Methods.isGeneral(method) && sound.equals(blended)
                ? new Trained(
                        notes.timed(
                                "Validating forward",
                                () -> labels.withOutlook(
                                        sound.model(),
                                        ForwardTrial.run(labels, constraints, engine, context),
                                        context)),
                        shards)
                : sound;
    }

    private Labels labelsOf(Method method, Columns columns, Distributed<RawBlock> raw, Engine engine, Notes notes) {
        return columns.hasClasses()
                ? new ClassLabels((Ensemble) method, settings.seed(), columns, raw, engine, notes)
                : new NumberLabels(method, settings, columns, raw, engine, notes);
    }

    /** The held-out scores that the user would have had without monotone effects. */
    private TrainingSummary withoutDirections(
            Method asked, Columns columns, Distributed<RawBlock> raw, Engine engine, FitContext context) {
        Hints hints = columns.hints();
        Columns free = columns.hinted(hints.with(hints.constraints().withoutDirections()));
        FitContext aside = aside(context);
        Labels labels = labelsOf(Methods.constrained(asked, free), free, raw, engine, aside.notes());
        return summaryOf(labels, labels.fit(engine, aside), aside);
    }

    private static TrainingSummary summaryOf(Labels labels, Fit fit, FitContext context) {
        return labels.calibrate(fit, Blending.ALL, aside(context)).summary();
    }

    /** With notes that the summary does not get. */
    private static FitContext aside(FitContext context) {
        return new FitContext(context.settings(), context.totalRows(), context.threads(), new Notes());
    }

    /** The model if it is sound. Otherwise the sound family of least held-out loss, or at worst the label's mean. */
    private static Trained checked(Trained blended, Labels labels, Fit fit, Engine engine, FitContext context) {
        boolean hasTrials = fit.validation().leftOut().count() > 0;
        Function<Trained, Optional<String>> faultOf =
                trained -> ModelCheck.faultOf(trained, labels.table(), hasTrials, engine);
        Optional<String> fault = faultOf.apply(blended);
        if (fault.isEmpty()) {
            return blended;
        }
        Function<String, Trained> alone =
                name -> new Trained(labels.calibrate(fit, new Blending(Optional.of(name)), context), blended.shards());
        String sound = Stream.concat(fit.families().stream().map(Fit.Member::name), Stream.of(NO_FAMILY))
                .map(name -> Map.entry(name, alone.apply(name)))
                .filter(candidate -> faultOf.apply(candidate.getValue()).isEmpty())
                .min(Comparator.comparingDouble(
                        candidate -> heldOutLoss(candidate.getValue().model().summary())))
                .orElseThrow(
                        () -> new InvalidInputException(
                                "The model " + fault.get()
                                        + ", and no part of it is sound, so none was made. Check the label and the weights for extreme values."))
                .getKey();
        context.notes()
                .warn("The model " + fault.get() + ", so it falls back on "
                        + (sound.equals(NO_FAMILY) ? "the label's mean" : "the family '" + sound + "' alone")
                        + ". Look for wild values in the table, or choose another expert.");
        return alone.apply(sound);
    }

    private static void requireFiniteRates(Model model, Fit fit) {
        TrainingSummary summary = model.summary();
        if (Feature.withRole(Feature.Role.EXPOSURE, model.features()).length > 0
                && fit.validation().leftOut().count() > 0
                && (!Double.isFinite(summary.leaveOneOutRmse()) || Double.isNaN(summary.leaveOneOutNll()))) {
            throw new InvalidInputException(
                    "Expert '" + summary.expert()
                            + "' gave rates that are not finite, so no model was made. It may be for counts alone: for amounts, choose expert 'auto', without a time.");
        }
    }

    private static double heldOutLoss(TrainingSummary summary) {
        return summary.classes().isEmpty() ? summary.leaveOneOutRmse() : summary.leaveOneOutNll();
    }

    private static void noteConstants(TrainingTable table, Notes notes) {
        List<String> names = Arrays.stream(Feature.withRole(Feature.Role.COVARIATE, table.features()))
                .filter(table::isConstant)
                .mapToObj(feature -> table.features().get(feature).name())
                .toList();
        if (!names.isEmpty()) {
            notes.chose("constant columns", String.join(", ", names));
        }
    }

    private static void requireUpTo(String setting, int value, int most) {
        if (value < 0 || value > most) {
            throw new InvalidInputException(
                    setting + " is " + value + "; give 1 to " + most + ", or 0 to let the expert choose.");
        }
    }

    /** Rates along a time need a method that knows one, and so do options that only that method has. */
    private Method chooseFor(List<Feature> features) {
        boolean rates = Feature.withRole(Feature.Role.EXPOSURE, features).length > 0;
        return choose(candidate -> candidate.canFit(features)
                && (!rates
                        || (settings.expertOptions().keySet().stream().allMatch(candidate::hasOption)
                                && (!candidate.isPlain()
                                        || Feature.withRole(Feature.Role.TIME, features).length == 0))));
    }

    private Method choose(Predicate<Declaration> suits) {
        return Methods.candidates(settings.expert()).stream()
                .filter(method -> suits.test(method.declaration()))
                .findFirst()
                .orElse(Methods.named(settings.expert()));
    }

    /** A model whose shards are still on the executors. */
    public record Trained(Model model, Distributed<byte[]> shards) {
        public ResidentModel collect() {
            return new ResidentModel(model, shards.collect("Collecting the model", shard -> shard));
        }
    }
}
