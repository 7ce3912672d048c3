package io.copse.partitioning.specialist.shared;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.TrainingTable;

/**
 * How a method that sums over rows divides them for its search: a few on the driver to explore with, some held out to
 * judge the steps, and perhaps more on the executors.
 */
public final class SearchRows {
    private static final int DRIVER_ROWS = 8192;

    /** This share of the rows, but about {@link #MOST_HELD_OUT} at most, tells the search when to stop. */
    private static final double HELD_OUT_SHARE = 0.2;

    private static final int MOST_HELD_OUT = 2048;

    /** A smaller table has too few rows both to move a basis and to judge the result. */
    private static final int LEAST_ROWS_TO_HOLD_OUT = 100;

    /** Choosing the best step by the held-out rows flatters them about as much as fitting this many parameters. */
    private static final double TUNED_BY_STOPPING = 6;

    private final TrainingTable table;
    private final Coordinates coordinates;
    private final double share;
    private final HashedBlocks.Parted sample;
    private final Rows few;

    public SearchRows(TrainingTable table, Coordinates coordinates) {
        this.table = table;
        this.coordinates = coordinates;
        share = heldOutShare(table);
        sample = HashedBlocks.Parted.of(table.sample(), coordinates, share);
        few = sample.fitted()
                .select(Indices.range(Math.min(DRIVER_ROWS, sample.fitted().count())));
    }

    /** At least one row, in random order. None is held out. */
    public Rows few() {
        return few;
    }

    /** Empty for a small table. */
    public Rows heldOut() {
        return sample.heldOut();
    }

    /** Whether {@link #few} and {@link #heldOut} are the whole table, so that no job is needed. */
    public boolean allOnDriver() {
        return few.count() + heldOut().count() == table.rowCount();
    }

    public RowSource driverRows(int threads) {
        return RowSource.inMemory(sample.all(), threads);
    }

    public HashedBlocks distribute(Engine engine) {
        return new HashedBlocks(table, coordinates, share, engine);
    }

    /** The rows to score by leave-one-out. */
    public Rows trials() {
        return heldOut().count() > 0 ? heldOut() : few;
    }

    /** How many parameters were in effect chosen with the {@link #trials} in view. */
    public double tunedOnTrials(int kernelParameters) {
        return heldOut().count() > 0 ? TUNED_BY_STOPPING : kernelParameters;
    }

    /** The sample is itself the rows of lowest hash, so the share is one of the sample's own range of hashes. */
    private static double heldOutShare(TrainingTable table) {
        if (table.rowCount() < LEAST_ROWS_TO_HOLD_OUT) {
            return 0;
        }
        int count =
                (int) Math.min(MOST_HELD_OUT, HELD_OUT_SHARE * table.sample().count());
        return Hashes.uniform(table.sample().hashes()[count]);
    }
}
