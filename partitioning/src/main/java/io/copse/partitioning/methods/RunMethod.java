package io.copse.partitioning.methods;

import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.RunTable;
import io.copse.partitioning.table.TrainingTable;

/** A method that takes a row's labels side by side, however many. Any other is given a row for each label. */
public interface RunMethod extends Method {
    /** With several labels, a query has the label's key after its features. The fit must come with its form. */
    Fit train(RunTable runs, boolean keyed, Engine engine, FitContext context);

    @Override
    default Fit train(TrainingTable table, Engine engine, FitContext context) {
        return train(RunTable.of(table), false, engine, context);
    }
}
