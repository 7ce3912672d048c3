package io.copse.partitioning.calibration;

import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;

/**
 * {@link CrossValidation} for a method with a {@link LoneCalibration}. A small table's whole model is trained again without
 * each fold, and the final variances are widened by as much as those models' fell short.
 */
public final class Refits {
    private Refits() {}

    /** Trains a model whose calibration is {@link LoneCalibration#widened} by the factor. */
    public interface Trainer {
        Fit train(TrainingTable table, Engine engine, FitContext pilot, double widening);
    }

    public static Fit train(TrainingTable table, Engine engine, FitContext pilot, Trainer trainer) {
        if (!pilot.settings().calibrate()
                || !CrossValidation.isNeeded(table.rowCount(), table.features().size())) {
            return trainer.train(table, engine, pilot, 1);
        }
        HeldOut heldOut =
                HeldOut.concat(pilot.inParallel(CrossValidation.FOLDS, fold -> holdOut(table, fold, pilot, trainer)));
        double widening = Calibration.widening(heldOut);
        Fit fit = trainer.train(table, engine, pilot, widening);
        CrossValidation.note(pilot.notes());
        return new Fit(
                fit.head(), fit.shards(), fit.cells(), fit.largestCell(), heldOut.widened(widening), fit.importances());
    }

    private static HeldOut holdOut(TrainingTable table, int fold, FitContext pilot, Trainer trainer) {
        Block kept = CrossValidation.outside(table.sample(), fold);
        Engine engine = new LocalEngine(1);
        TrainingTable rest = new TrainingTable(
                table.features(),
                table.labelScale(),
                kept.count(),
                engine.distribute(List.of(kept)),
                kept,
                table.least(),
                table.greatest(),
                table.missing());
        Fit fit = trainer.train(rest, engine, new FitContext(pilot.settings(), kept.count(), 1, new Notes()), 1);

        Rows rows = CrossValidation.inside(table.sample(), fold);
        List<byte[]> saved = fit.shards().collect("Reading a fold's shards", shard -> shard);
        Predictions predictions = Model.standardised(
                        fit.head(), rows.points(), shard -> fit.head().open(saved.get(shard)), false)
                .total();
        return HeldOut.of(rows.labels(), rows.weights(), predictions);
    }
}
