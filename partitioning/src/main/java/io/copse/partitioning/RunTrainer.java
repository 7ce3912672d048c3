package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.likelihood.LabelForm;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.RunMethod;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.RowWeights;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RunTable;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Fits a {@link RunMethod} to rows of several labels. The model has one more feature than they do: the label's key. */
final class RunTrainer {
    private RunTrainer() {}

    static Trainer.Trained train(Settings settings, Columns columns, Distributed<RawBlock> input, Engine engine) {
        if (!(Methods.named(settings.expert()) instanceof RunMethod method)) {
            throw new InvalidInputException("Expert '" + settings.expert() + "' cannot take "
                    + columns.labels().size() + " labels in a row. Give one label, or choose expert 'emulator'.");
        }
        method.declaration().requireRoles(columns.features());
        requireUsable(columns);
        Notes notes = new Notes();
        RunTable runs = RunTable.prepare(columns, input.keep(), settings.seed(), engine, notes);
        TrainingTable table = runs.table();
        FitContext context = Trainer.contextFor(settings, table, engine, notes);
        Fit fit = method.train(runs, true, engine, context);
        CalibrationStep step = CalibrationStep.run(fit, fit.validation(), table, false, context);
        LabelForm form = fit.form().orElseThrow();
        Scores scores = Scores.ofSummary(form.predict(step.predicted()), step.labels());
        List<Feature> features = Stream.concat(table.features().stream(), Stream.of(Feature.labelKey(columns.labels())))
                .toList();
        TrainingSummary summary = new TrainingSummary(
                settings.expert(),
                table.rowCount(),
                fit.cells(),
                fit.largestCell(),
                scores.rmse(),
                scores.nll(),
                scores.coverage(),
                notes.choices(),
                notes.warnings());
        return new Trainer.Trained(
                new Model(
                        features,
                        new LabelScale(0, 1),
                        fit.head(),
                        step.calibration(),
                        step.novelty(),
                        form,
                        new RowWeights(columns.weight(), table.meanWeight()),
                        Arrays.copyOf(step.importances(), features.size()),
                        summary,
                        columns.reading()),
                fit.shards());
    }

    private static void requireUsable(Columns columns) {
        if (columns.isGrouped()) {
            throw new InvalidInputException(
                    "Groups cannot be held out with several labels. Leave out groupCol (--group).");
        }
        for (Feature feature : columns.features()) {
            if (feature.role() == Feature.Role.SERIES || feature.name().equalsIgnoreCase(Feature.LABEL_NAME)) {
                throw new InvalidInputException("Several labels need the series key, and the name '"
                        + Feature.LABEL_NAME + "', for themselves. Make '" + feature.name()
                        + "' a plain feature with another name.");
            }
        }
    }
}
