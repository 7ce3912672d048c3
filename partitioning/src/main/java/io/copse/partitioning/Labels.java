package io.copse.partitioning;

import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;

/** What a kind of label decides in {@link Trainer}: the target of the families, and the distribution that their blend gives. */
interface Labels {
    TrainingTable table();

    /** Those that have rows; none for a number. */
    default List<String> presentClasses() {
        return List.of();
    }

    /** With held-out rows that can be believed. */
    Fit fit(Engine engine, FitContext context);

    Distributed<byte[]> shards(Fit fit);

    /** Blends the families, and learns the label's distribution from the same held-out rows. */
    Model calibrate(Fit fit, Blending blending, FitContext context);

    /** The same families, fitted to some of the table's rows. */
    Fit refit(TrainingTable earlier, Engine engine, FitContext context);

    /** Adds what the trial teaches about queries beyond the training period. */
    Model withOutlook(Model model, ForwardTrial trial, FitContext context);
}
