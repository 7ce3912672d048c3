package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.likelihood.LabelForm;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.RunMethod;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import io.copse.partitioning.table.TrainingTable;
import io.copse.partitioning.table.WholeFeatures;
import java.util.Arrays;
import java.util.function.Predicate;

/** Fits a model to raw rows on any engine. */
public final class Trainer {
    private final Settings settings;

    /** Refuses bad settings at once, before any row is read. */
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
        Methods.named(settings.expert()).check(settings);
    }

    /** Whether an expert takes several labels in one row. The others need a row for each label. */
    public static boolean takesLabelsSideBySide(String expert) {
        return Methods.named(expert) instanceof RunMethod;
    }

    /** The input is read once. The result's shards last only until the engine closes. */
    public Trained train(Columns given, Distributed<RawBlock> input, Engine engine) {
        Columns columns = given.withNodes(settings.edges().nodes());
        if (!settings.edges().isEmpty() && Feature.withRole(Feature.Role.NODE, columns.features()).length == 0) {
            throw new InvalidInputException(
                    "There are edges but no node column. Name it with nodeCol (--node), or leave out the edges.");
        }
        if (columns.hasSeveralLabels()) {
            return RunTrainer.train(settings, columns, input, engine);
        }
        if (columns.hasClasses()) {
            return ClassTrainer.train(settings, columns, input, engine);
        }
        return train(choose(candidate -> candidate.canFit(columns.features())), columns, input, engine);
    }

    /** A regression by this very instance of a registered method, which may know more than the rows. */
    public Trained train(Method method, Columns columns, Distributed<RawBlock> input, Engine engine) {
        method.declaration().requireRoles(columns.features());
        method.declaration().requireOptions(settings);
        method.check(settings);
        String expert = method.declaration().name();
        Notes notes = new Notes();
        boolean plain = method.declaration().roles().isEmpty();
        if (columns.isGrouped() && !plain) {
            throw new InvalidInputException(
                    "Expert '" + expert
                            + "' is for series or fields, and cannot hold out groups. Leave out groupCol (--group), or choose an expert for plain tables.");
        }
        // In a series or a field, a spike may be the very event of interest.
        TrainingTable table = plain
                ? TablePreparation.prepareWithoutWildLabels(columns, input.keep(), settings.seed(), engine, notes)
                : TablePreparation.prepare(columns, input.keep(), settings.seed(), engine, notes);
        FitContext context = contextFor(settings, table, engine, notes);
        LabelScale scale = table.labelScale();
        double[] sampled = Arrays.stream(table.sample().rows().labels())
                .map(scale::restore)
                .toArray();
        // A name that the labels contradict is refused before the work.
        LabelForms named = new LabelForms(settings.likelihood(), columns.label(), sampled);
        Fit fit = method.train(table, engine, context);
        Validation validation = CrossValidation.validate(method, fit, table, columns.isGrouped(), context);
        LabelForms forms = plain && settings.calibrate() && validation.correctable() && validation.optimism() == 1
                ? named.learningIfAuto()
                : validation.independentForecasts().isPresent()
                        ? named.ofForecasts(validation.independentForecasts().getAsDouble()
                                / Math.max(1, validation.leftOut().count()))
                        : named;
        CalibrationStep step = CalibrationStep.run(fit, validation, table, forms.learnsShape(), context);
        LatentGaussians heldOut = step.predicted().rescale(scale.center(), scale.spread());
        double[] labels = Arrays.stream(step.labels())
                .map(scale::restore)
                .map(forms::exact)
                .toArray();
        LabelForm form = fit.form().orElseGet(() -> forms.learn(heldOut, labels));
        if (fit.form().isEmpty()) {
            notes.chose("likelihood", forms.describe(form));
        }
        Scores scores = fit.form().isPresent()
                ? Scores.ofSummary(form.predict(heldOut), labels)
                : forms.score(heldOut, labels, context.threads());
        TrainingSummary summary = new TrainingSummary(
                expert,
                table.rowCount(),
                fit.cells(),
                fit.largestCell(),
                scores.rmse(),
                scores.nll(),
                scores.coverage(),
                notes.choices(),
                notes.warnings());
        Model model = new Model(
                table.features(),
                scale,
                fit.head(),
                step.calibration(),
                step.novelty(),
                form,
                new RowWeights(columns.weight(), table.meanWeight()),
                step.importances(),
                summary,
                WholeFeatures.noted(columns.reading(), table));
        return new Trained(model, fit.shards());
    }

    static FitContext contextFor(Settings settings, TrainingTable table, Engine engine, Notes notes) {
        return new FitContext(
                settings,
                table.rowCount(),
                Math.min(engine.parallelism(), Runtime.getRuntime().availableProcessors()),
                notes);
    }

    private static void requireUpTo(String setting, int value, int most) {
        if (value < 0 || value > most) {
            throw new InvalidInputException(
                    setting + " is " + value + "; give 1 to " + most + ", or 0 to let the expert choose.");
        }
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
