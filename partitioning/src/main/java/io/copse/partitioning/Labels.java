package io.copse.partitioning;

import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;

/** What a kind of label decides in {@link Trainer}: the targets of the families, and the distribution that their blend gives. */
interface Labels {
    TrainingTable table();

    /** One fit for each target, with held-out rows that can be believed. */
    List<Fit> fit(Engine engine, FitContext context);

    Distributed<byte[]> shards(List<Fit> fits);

    /** Blends the fits, and learns the label's distribution from the same held-out rows. */
    Model calibrate(List<Fit> fits, Blending blending, FitContext context);
}
