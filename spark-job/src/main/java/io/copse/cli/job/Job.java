package io.copse.cli.job;

import io.copse.TrainingSummary;
import io.copse.cli.report.Evaluation;
import io.copse.cli.table.Field;
import io.copse.cli.table.Table;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.format.ModelFolder;
import java.io.IOException;

/** What can be done with an input. */
public interface Job {
    Table table();

    /** Fits a model and saves it, replacing an earlier one only when the new one is complete. */
    TrainingSummary train(Trainer trainer, TrainingPlan plan, ModelFolder target, boolean overwrite) throws IOException;

    /** Writes each row with the outputs added, and returns how many there were. */
    long predict(OpenModel model, Outputs outputs, Destination destination) throws IOException;

    Evaluation evaluate(OpenModel model, Field label, double intervalLevel) throws IOException;
}
