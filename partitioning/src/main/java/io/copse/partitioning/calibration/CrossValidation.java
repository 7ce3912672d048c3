package io.copse.partitioning.calibration;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.fusion.Estimate;
import io.copse.partitioning.methods.local.FamilyPrior;
import io.copse.partitioning.methods.local.LocalShard;
import io.copse.partitioning.methods.local.Sharding;
import io.copse.partitioning.methods.local.Slice;
import io.copse.partitioning.methods.local.TrainedShard;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Block;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * Trial rows for a small table. Leave-one-out keeps the hyperparameters, and with few rows for each of them they fit the
 * noise: its 95% intervals then cover only 65 to 90% of new rows. Here everything is learned anew without each fold.
 */
public final class CrossValidation {
    static final int FOLDS = 4;

    /** From about this many rows for each coordinate, or this many in all, leave-one-out is honest. */
    private static final int ENOUGH_ROWS_PER_COORDINATE = 80;

    private static final int ENOUGH_ROWS = 1500;

    private CrossValidation() {}

    /** Such a table is all in its sample. */
    public static boolean isNeeded(long rows, int coordinates) {
        return rows >= FOLDS && rows < Math.min(ENOUGH_ROWS, ENOUGH_ROWS_PER_COORDINATE * (coordinates + 1));
    }

    public static void note(Notes notes) {
        notes.chose("validation", FOLDS + " folds in place of leave-one-out, as the rows are few");
    }

    static Block outside(Block table, int fold) {
        return table.select(IntStream.range(0, table.count())
                .filter(row -> row % FOLDS != fold)
                .toArray());
    }

    static Rows inside(Block table, int fold) {
        return table.rows()
                .select(IntStream.range(0, table.count())
                        .filter(row -> row % FOLDS == fold)
                        .toArray());
    }

    /**
     * @param table in coordinates and in random order
     * @param designer runs the families' pilots
     */
    public static Trials trials(
            Block table, FitContext pilot, BiFunction<Rows, FitContext, List<FamilyPrior>> designer) {
        return Trials.concat(pilot.inParallel(FOLDS, fold -> {
            Block kept = outside(table, fold);
            Rows heldOut = inside(table, fold);
            List<FamilyPrior> designs = designer.apply(
                    kept.rows(), new FitContext(pilot.settings(), kept.count(), 1, new Notes(), pilot.units()));
            Slice slice = new Slice.SliceFitter(
                            designs,
                            heldOut.dimensions(),
                            1,
                            0,
                            pilot.settings().seed())
                    .fit(0, List.of(new Sharding.Piece(kept, kept.select(new int[0]))));
            List<Estimate> opinions = LocalShard.readLayers(
                            designs,
                            new BinaryReader(TrainedShard.assemble(designs, List.of(slice))
                                    .saved()))
                    .stream()
                    .map(layer -> layer.opinionOf(heldOut.points()))
                    .toList();
            return new Trials(heldOut.labels(), heldOut.weights(), opinions);
        }));
    }
}
