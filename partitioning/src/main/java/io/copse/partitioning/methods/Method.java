package io.copse.partitioning.methods;

import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.TrainingTable;

/**
 * A way to spread a fit over executors. Most families need none of their own: they are local experts in the cells of
 * a KD-tree. A family whose tasks exchange messages, as time ranges do, implements this instead.
 */
public interface Method {
    /** Its name, columns and options. */
    Declaration declaration();

    /** Refuses what this method cannot do, before any row is read. Its options have been checked. */
    default void check(Settings settings) {}

    Fit train(TrainingTable table, Engine engine, FitContext context);

    /** Reads what {@link Head#write} wrote. */
    Head read(BinaryReader in);

    /** The same for a model of format version 2. */
    default Head readVersionTwo(BinaryReader in) {
        return read(in);
    }

    /** The same for a model of format version 1. */
    default Head readVersionOne(BinaryReader in) {
        return read(in);
    }
}
