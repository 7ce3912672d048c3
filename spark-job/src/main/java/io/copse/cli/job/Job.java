package io.copse.cli.job;

import io.copse.TrainingSummary;
import io.copse.cli.input.Field;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.report.Scorecard;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawBlock;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What can be done with an input. */
public interface Job {
    Table table();

    /** The same input with a row for each of several labels. */
    Job stacked(StackedTable labels);

    /** Does some work on the plan's rows, which last only as long as it does. */
    <R> R withBlocks(TrainingPlan plan, String description, Work<R> work) throws IOException;

    /** Something to do with rows on an engine. */
    interface Work<R> {
        R on(Distributed<RawBlock> blocks, Engine engine) throws IOException;
    }

    /** Fits a model and saves it, replacing an earlier one only when the new one is complete. */
    TrainingSummary train(Trainer trainer, TrainingPlan plan, ModelFolder target, boolean overwrite) throws IOException;

    /** Writes each row with the outputs added, and returns how many there were. */
    long predict(OpenModel model, Outputs outputs, Destination destination) throws IOException;

    <S extends Scorecard<S>> S evaluate(OpenModel model, Field label, Scorecard.Blank<S> blank) throws IOException;

    /** Some fields of every row, as a {@link Field} describes them. They must fit in this JVM. */
    List<@Nullable Object[]> values(List<Field> fields) throws IOException;

    /** The model's features of every row, encoded. */
    default List<double[]> queries(OpenModel model) throws IOException {
        QueryEncoder encoder = new QueryEncoder(model.model().features());
        return values(model.fieldsIn(table())).stream().map(encoder::encode).toList();
    }
}
