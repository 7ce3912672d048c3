package io.copse.partitioning;

import io.copse.TrainingSummary;
import io.copse.kernels.likelihood.LabelForm;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.Objective;
import io.copse.kernels.likelihood.SteadyForm;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Calibration;
import io.copse.partitioning.calibration.CrossFitting;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.calibration.LabelForms;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.CrossValidation;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.RunMethod;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.ConstantSums;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.FeatureProfile;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RunTable;
import io.copse.partitioning.table.TablePreparation;
import io.copse.partitioning.table.TrainingTable;
import io.copse.partitioning.table.WholeFeatures;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A label that is a number, or several side by side. */
final class NumberLabels implements Labels {
    private final Method method;
    private final Columns columns;
    private final TrainingTable table;
    private final Optional<RunTable> runs;
    private final Bounds bounds;
    private final LabelForms named;

    NumberLabels(
            Method method, Settings settings, Columns columns, Distributed<RawBlock> raw, Engine engine, Notes notes) {
        this.method = method;
        this.columns = columns;
        runs = columns.hasSeveralLabels()
                ? Optional.of(RunTable.prepare(columns, raw, settings.seed(), engine, notes))
                : Optional.empty();
        // Several labels stay in their own units. In a series or a field, a spike may be the very event of interest.
        table = runs.map(several -> several.table().relabelled(new LabelScale(0, 1), label -> label))
                .orElseGet(() -> method.declaration().isPlain()
                        ? TablePreparation.preparePlain(columns, raw, settings.seed(), engine, notes)
                        : TablePreparation.prepare(columns, raw, settings.seed(), engine, notes));
        bounds = settings.premises().bounds();
        if (bounds.areStated()) {
            requireWithinBounds(raw);
        }
        // A likelihood that the labels contradict is refused before the work.
        named = new LabelForms(
                runs.isPresent() ? LabelForms.AUTO : settings.likelihood(),
                bounds,
                columns.label(),
                Arrays.stream(table.sample().rows().labels())
                        .map(table.labelScale()::restore)
                        .toArray());
    }

    @Override
    public TrainingTable table() {
        return table;
    }

    @Override
    public Fit fit(Engine engine, FitContext context) {
        return runs.map(several -> ((RunMethod) method).train(several, true, engine, context))
                .orElseGet(
                        () -> CrossValidation.validated(method, method.train(table, engine, context), table, context));
    }

    @Override
    public Distributed<byte[]> shards(Fit fit) {
        return fit.shards();
    }

    @Override
    public Model calibrate(Fit fit, Blending blending, FitContext context) {

        Validation validation = fit.validation();
        HeldOut scored = validation.leftOut();
        boolean corrects = context.settings().calibrate() && validation.correctable();
        LabelForms forms = formsFor(validation, corrects);
        Function<HeldOut, Calibration> calibrate = rows -> {
            HeldOut trials = withHarder(rows, validation);
            Blend blend =
                    validation.correctable() ? blending.fit(fit, trials, Objective.SQUARED_ERROR) : Blend.fixed(1);
            if (!corrects) {
                return Calibration.uncorrected(blend);
            }
            if (validation.kind() instanceof Validation.Tuned tuned) {
                return Calibration.widening(trials, blend, tuned.optimism());
            }
            // The signals of a fuller correction come from every family, and one of them has failed.
            return blending.only().isPresent()
                    ? Calibration.widening(trials, blend, 1)
                    : Calibration.fit(trials, blend, forms.learnsShape());
        };
        Calibration calibration = calibrate.apply(scored);
        Notes notes = context.notes();
        Blending.note(fit, calibration.blend(), notes);
        if (validation.kind() instanceof Validation.Tuned) {
            notes.chose("variance factor", String.format(Locale.ROOT, "%.2f", calibration.uniformFactor()));
        }
        LabelScale scale = table.labelScale();
        LatentGaussians heldOut =
                CrossFitting.predict(scored, calibrate, context.threads()).rescale(scale.center(), scale.spread());
        double[] labels = Arrays.stream(scored.labels())
                .map(scale::restore)
                .map(forms::exact)
                .toArray();
        LabelForm form = fit.form()
                .map(own -> forms.bounded(own, heldOut, labels))
                .orElseGet(() -> forms.learn(heldOut, labels));
        if (fit.form().isEmpty()) {
            notes.chose("likelihood", forms.describe(form));
        }
        Scores scores = fit.form().isPresent()
                ? Scores.ofSummary(form.predict(heldOut), labels)
                : forms.score(heldOut, labels, scored.hashes(), context.threads());
        double[] importances = Blending.importances(fit, calibration.blend(), table);
        List<Feature> features = Stream.concat(
                        table.features().stream(), runs.stream().map(several -> Feature.labelKey(columns.labels())))
                .toList();
        return new Model(
                features,
                scale,
                fit.head(),
                calibration,
                validation.correctable()
                        ? new Novelty(importances, corrects ? farVariance(fit, calibration) : 0)
                        : Novelty.NONE,
                columns.hints().constraints().isMonotone() ? SteadyForm.of(form, heldOut) : form,
                table.folds().tally() ? RowWeights.NONE : new RowWeights(columns.weight(), table.meanWeight()),
                Arrays.copyOf(importances, features.size()),
                new TrainingSummary(
                        method.declaration().name(),
                        table.folds().givenRows(),
                        fit.cells(),
                        fit.largestCell(),
                        scores.rmse(),
                        scores.nll(),
                        scores.coverage(),
                        notes.choices(),
                        notes.warnings()),
                runs.isPresent()
                        ? columns.reading()
                        : FeatureProfile.noted(
                                ConstantSums.noted(
                                        WholeFeatures.noted(bounds.notedIn(columns.reading()), table), table),
                                table),
                null,
                Condenser.NONE);
    }

    @Override
    public Fit refit(TrainingTable earlier, Engine engine, FitContext context) {
        return method.train(earlier, engine, context);
    }

    @Override
    public Model withOutlook(Model model, ForwardTrial trial, FitContext context) {
        return LaterNumbers.addTo(
                model,
                trial,
                Arrays.stream(trial.rows().labels())
                        .map(table.labelScale()::restore)
                        .map(named::exact)
                        .toArray(),
                context.notes());
    }

    private void requireWithinBounds(Distributed<RawBlock> raw) {
        double[] range = raw.reduce(
                "Checking the bounds",
                new double[] {Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY},
                block -> {
                    DoubleSummaryStatistics labels =
                            Arrays.stream(block.rows().labels()).summaryStatistics();
                    return new double[] {labels.getMin(), labels.getMax()};
                },
                (first, second) -> new double[] {Math.min(first[0], second[0]), Math.max(first[1], second[1])});
        Arrays.stream(range).forEach(label -> bounds.require(columns.label(), label));
    }

    private LabelForms formsFor(Validation validation, boolean corrects) {
        if (validation.kind() instanceof Validation.Forecasts forecasts) {
            return named.ofForecasts(
                    forecasts.independent() / Math.max(1, validation.leftOut().count()));
        }
        return corrects && method.declaration().isPlain() && !(validation.kind() instanceof Validation.Tuned)
                ? named.learningIfAuto()
                : named;
    }

    /** For the families that are blind to distance: the labels' own variance, 1, on top of the most that any trial row was given. */
    private static double farVariance(Fit fit, Calibration calibration) {
        double blind = IntStream.range(0, fit.families().size())
                .filter(family -> !fit.families().get(family).knowsDistance())
                .mapToDouble(family -> calibration.blend().weights()[family])
                .sum();
        return blind
                * (1
                        + calibration.largestVarianceAmong(
                                withHarder(fit.validation().leftOut(), fit.validation())));
    }

    private static HeldOut withHarder(HeldOut rows, Validation validation) {
        return HeldOut.concat(
                Stream.concat(Stream.of(rows), validation.harder().stream()).toList());
    }
}
