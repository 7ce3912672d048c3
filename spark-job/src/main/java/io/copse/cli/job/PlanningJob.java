package io.copse.cli.job;

import io.copse.InvalidInputException;
import io.copse.cli.input.Field;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.table.QueryRow;
import io.copse.partitioning.table.RawBlock;
import io.copse.planning.Anomalies;
import io.copse.planning.FutureRows;
import io.copse.planning.PlacedModel;
import io.copse.planning.ResultTable;
import io.copse.planning.SamplePaths;
import io.copse.planning.Update;
import io.copse.spark.runtime.Planning;
import io.copse.spark.runtime.SparkEngine;
import io.copse.training.RowLayout;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;

/** The planner's work on a saved model: on Spark if the input, the output or the model needs it, and otherwise on this JVM's threads. */
public record PlanningJob(Session session, OpenModel model) {
    /** In this JVM a model is held in its saved form, and an update makes a second one. */
    private static final int HEAP_PER_MODEL_BYTE = 8;

    private interface Tabulation {
        ResultTable of(PlacedModel placed) throws IOException;
    }

    /** Whether a job for this work must be opened on Spark. */
    public boolean needsSpark(boolean writesParquet) {
        return writesParquet
                || session.wantsSpark()
                || model.saved().shardBytes() > Runtime.getRuntime().maxMemory() / HEAP_PER_MODEL_BYTE;
    }

    /** Each of these returns how many rows it wrote. */
    public long anomalies(boolean onlyUnusual, Destination destination) throws IOException {
        PlacedModel.planningHead(model.model(), "judge its past rows");
        return write("Scoring past rows", placed -> Anomalies.of(placed, onlyUnusual), destination);
    }

    /** Without outputs, the paths themselves. */
    public long paths(SamplePaths paths, Optional<Job> future, Optional<Outputs> outputs, Destination destination)
            throws IOException {
        BiFunction<PlacedModel, Optional<Distributed<FutureRows>>, ResultTable> tabulate =
                (placed, queries) -> outputs.map(wanted -> paths.totals(placed, queries, wanted))
                        .orElseGet(() -> paths.draws(placed, queries));
        if (future.isEmpty()) {
            return write("Drawing paths", placed -> tabulate.apply(placed, Optional.empty()), destination);
        }
        return future.get()
                .<FutureRows, Long>withItems(
                        future.get().fieldsOf(model),
                        rows -> paths.encode(ResultOutput.stream(rows)
                                .<QueryRow>map(values -> position -> values[position])
                                .iterator()),
                        "Drawing paths",
                        (queries, engine) -> new ResultOutput(session, engine)
                                .write(tabulate.apply(place(engine), Optional.of(queries)), destination));
    }

    /** The fields of the rows that an update takes in: the features, the label, and the weight if both sides have one. */
    public List<Field> updateFields(Job job, String label) {
        List<Field> fields = new ArrayList<>(job.fieldsOf(model));
        fields.add(
                model.model().features().size(),
                model.labelField(job.table().require(label, "holds the labels"), label));
        return fields;
    }

    /** Saves the updated model, which replaces an earlier one only when it is complete. Returns what was taken in. */
    public String update(Job job, List<Field> fields, boolean skipInvalid, ModelFolder target, boolean overwrite)
            throws IOException {
        int features = model.model().features().size();
        RowLayout layout =
                Update.layout(model.model(), fields.get(features).name(), fields.size() > features + 1, skipInvalid);
        return job.<RawBlock, String>withItems(fields, layout::pack, "Updating", (blocks, engine) -> {
            Update update = Update.of(place(engine), model.saved().stage(), layout, blocks);
            update.warnings().forEach(session.progress()::warn);
            requireUnchanged();
            job.save(update.trained(), target, overwrite);
            return update.note();
        });
    }

    /** Or else this update would undo another that ended while it ran. */
    private void requireUnchanged() throws IOException {
        SavedModel now = SavedModel.open(ModelFolder.at(model.location()));
        if (!now.shards().equals(model.saved().shards())) {
            throw new InvalidInputException("The model in '" + model.location()
                    + "' was replaced during this update, which was therefore not saved. Run it again.");
        }
    }

    private long write(String description, Tabulation tabulation, Destination destination) throws IOException {
        try (Engine engine = needsSpark(destination.isParquet())
                ? new SparkEngine(session.cluster().context())
                : new LocalEngine(Runtime.getRuntime().availableProcessors())) {
            return session.progress()
                    .during(
                            description,
                            () -> new ResultOutput(session, engine).write(tabulation.of(place(engine)), destination));
        }
    }

    private PlacedModel place(Engine engine) throws IOException {
        return engine instanceof SparkEngine spark
                ? Planning.place(model.on(session.cluster().spark()), spark)
                : PlacedModel.of(model.saved().load(), engine);
    }
}
