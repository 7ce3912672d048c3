package io.copse.partitioning;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.EncodingHead;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Held-out rows for a small table. Leave-one-out keeps the hyperparameters, and with few rows for each of them they fit
 * the noise: its 95% intervals then cover only 65 to 90% of new rows. Here everything is learned anew without each fold.
 */
final class CrossValidation {
    private static final int FOLDS = 4;

    /** From about this many rows for each coordinate, or this many in all, leave-one-out is honest. */
    private static final int ENOUGH_ROWS_PER_COORDINATE = 80;

    private static final int ENOUGH_ROWS = 1500;

    private CrossValidation() {}

    /** Such a table is all in its sample. */
    static boolean isNeeded(TrainingTable table, Head head) {
        int coordinates = head instanceof EncodingHead encoding
                ? encoding.coordinates().dimensions()
                : table.features().size();
        return table.rowCount() >= FOLDS
                && table.rowCount() < Math.min(ENOUGH_ROWS, ENOUGH_ROWS_PER_COORDINATE * (coordinates + 1));
    }

    static HeldOut run(TrainingTable table, Validation.Refit refit, FitContext context) {
        context.notes().chose("validation", FOLDS + " folds in place of leave-one-out, as the rows are few");
        return refit.completed(HeldOut.concat(context.inParallel(FOLDS, fold -> holdOut(table, fold, refit, context.settings()))));
    }

    private static HeldOut holdOut(TrainingTable table, int fold, Validation.Refit refit, Settings settings) {
        int[][] sides = Indices.group(
                IntStream.range(0, table.sample().count())
                        .map(row -> row % FOLDS == fold ? 1 : 0)
                        .toArray(),
                2);
        Block kept = table.sample().select(sides[0]);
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
        Fit fit = refit.train(rest, engine, new FitContext(settings, kept.count(), 1, new Notes()));
        List<byte[]> saved = fit.shards().collect("Reading a fold's shards", shard -> shard);
        Rows rows = table.sample().rows().select(sides[1]);
        List<HeldOut> parts = new ArrayList<>();
        fit.head().forEachShard(rows.points(), (shard, asked) -> {
            Rows own = rows.select(asked);
            parts.add(new HeldOut(
                    own.labels(),
                    own.weights(), Indices.select(Indices.select(table.sample().hashes(), sides[1]), asked),
                    fit.head().open(saved.get(shard)).estimate(own.points())));
        });
        return HeldOut.concat(parts);
    }
}
