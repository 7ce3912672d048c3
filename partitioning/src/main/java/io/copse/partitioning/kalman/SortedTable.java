package io.copse.partitioning.kalman;

import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;

/** A table whose shards hold whole series, or time ranges of its only one. */
record SortedTable(
        TrainingTable table,
        SeriesSharding sharding,
        Distributed<SeriesSharding.Sorted> shards,
        Survey survey,
        Engine engine,
        FitContext context) {
    /** The last instant. */
    double end() {
        return table.greatest()[sharding.columns().time()];
    }

    DriverTraining drivers(SeriesFrame frame) {
        return new DriverTraining(
                table,
                frame,
                frame.absences().step() > 0
                        ? frame.absences().step()
                        : survey.step(frame.columns().defaultStep()),
                engine,
                context);
    }
}
