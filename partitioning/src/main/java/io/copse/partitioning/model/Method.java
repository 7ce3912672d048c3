package io.copse.partitioning.model;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.expert.Pilot;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.table.TrainingTable;
import java.util.Set;

/**
 * A way to spread a fit over executors. Most families need none of their own: they are local experts in the cells of
 * a KD-tree. A family whose tasks exchange messages, as time ranges do, implements this instead.
 */
public interface Method {
    /** The keys of the expert options that this method reads. */
    Set<String> optionNames();

    Fit train(TrainingTable table, Engine engine, Pilot pilot);

    /** Reads what {@link Head#write} wrote. */
    Head read(BinaryReader in);
}
