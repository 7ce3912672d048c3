package io.copse.partitioning;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.kernels.expert.Notes;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Settings;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.local.Fusion;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Scores;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Fits a model to raw rows on any engine. */
public final class Trainer {
    private final Settings settings;

    /** Refuses bad settings at once, before any row is read. */
    public Trainer(Settings settings) {
        this.settings = settings;
        requireKnownOptions(Methods.candidates(settings.expert()));
        Fusion.named(settings.fusion());
    }

    /** The input is read once. The result's shards last only until the engine closes. */
    public Trained train(Columns columns, Distributed<RawBlock> input, Engine engine) {
        String expert = Methods.choose(settings.expert(), columns.features());
        requireKnownOptions(List.of(expert));
        Notes notes = new Notes();
        TrainingTable table = TablePreparation.prepare(columns, input.keep(), settings.seed(), engine, notes);
        int threads = Math.min(engine.parallelism(), Runtime.getRuntime().availableProcessors());
        Fit fit = Methods.named(expert).train(table, engine, new Pilot(settings, table.rowCount(), threads, notes));
        Scores scores = score(fit.leaveOneOut(), table.labelScale());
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
        Model model = new Model(table.features(), table.labelScale(), fit.head(), shares(fit.importances()), summary);
        return new Trained(model, fit.shards());
    }

    private void requireKnownOptions(List<String> methods) {
        Set<String> known = new TreeSet<>();
        methods.forEach(method -> known.addAll(Methods.named(method).optionNames()));
        for (String option : settings.expertOptions().keySet()) {
            if (!known.contains(option)) {
                throw new InvalidInputException("Expert '" + methods.get(0) + "' has no option '" + option + "'. "
                        + (known.isEmpty() ? "Leave it out." : Suggestions.hint(option, known)));
            }
        }
    }

    private static Scores score(HeldOut heldOut, LabelScale scale) {
        Scores scores = new Scores(Scores.DEFAULT_LEVEL);
        for (int row = 0; row < heldOut.labels().length; row++) {
            scores.add(
                    scale.restore(heldOut.labels()[row]),
                    scale.restore(heldOut.mean()[row]),
                    scale.restoreVariance(heldOut.variance()[row]),
                    1);
        }
        return scores;
    }

    private static double[] shares(double[] importances) {
        double total = Arrays.stream(importances).sum();
        return Arrays.stream(importances)
                .map(importance -> total > 0 ? importance / total : 0)
                .toArray();
    }

    /** A model whose shards are still on the executors. */
    public record Trained(Model model, Distributed<byte[]> shards) {
        public ResidentModel collect() {
            return new ResidentModel(model, shards.collect("Collecting the model", shard -> shard));
        }
    }
}
