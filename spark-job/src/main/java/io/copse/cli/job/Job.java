package io.copse.cli.job;

import io.copse.TrainingSummary;
import io.copse.cli.input.Field;
import io.copse.cli.input.SparkRows.Original;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.evaluation.Drift;
import io.copse.evaluation.Observer;
import io.copse.evaluation.Review;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.settings.Decision;
import io.copse.partitioning.table.Condenser;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TimeZones;
import io.copse.training.TrainedModel;
import io.copse.training.Training;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What can be done with an input. A subclass says only how rows are read and brought to a model, and how that is saved. */
public abstract sealed class Job permits LocalJob, SparkJob {
    /** All that the likelihood needs to give a row's distribution. */
    private static final Outputs DISTRIBUTION = new Outputs(
            List.of(new Outputs.OutputColumn("distribution", "", Outputs.Packing.DISTRIBUTION, List.of())), false);

    final Session session;

    Job(Session session) {
        this.session = session;
    }

    public abstract Table table();

    /** The same input with a row for each of several labels. */
    public abstract Job stacked(StackedTable labels);

    /** Some fields of every row, as a {@link Field} describes them. They must fit in this JVM. */
    public abstract List<@Nullable Object[]> values(List<Field> fields) throws IOException;

    /** Does some work on the plan's rows, which last only as long as it does. */
    <R> R withBlocks(TrainingPlan plan, String description, Work<RawBlock, R> work) throws IOException {
        return withItems(plan.fields(), plan.layout(table())::pack, description, work);
    }

    /** As {@link #withBlocks}, for rows that are packed in any way. */
    abstract <T extends Serializable, R> R withItems(
            List<Field> fields, Packing<T> packing, String description, Work<T, R> work) throws IOException;

    abstract void save(TrainedModel trained, ModelFolder target, boolean overwrite) throws IOException;

    /** The fields are those of {@link OpenModel#fieldsIn}, and then any others that are to come along. */
    abstract ScoredRows score(OpenModel model, List<Field> fields, Original form, Outputs outputs, String description);

    /** Something to do with rows on an engine. */
    interface Work<T extends Serializable, R> {
        R on(Distributed<T> items, Engine engine) throws IOException;
    }

    /** Makes large items of the values of some fields, wherever they are read. */
    interface Packing<T> extends Function<Iterator<@Nullable Object[]>, Iterator<T>>, Serializable {}

    /** Fits a model and saves it, replacing an earlier one only when the new one is complete. */
    public TrainingSummary train(
            Training training, TrainingPlan plan, Decision decision, ModelFolder target, boolean overwrite)
            throws IOException {
        return withBlocks(plan, "Training", (blocks, engine) -> {
            TrainedModel trained = training.fit(plan.layout(table()), blocks, engine, decision);
            save(trained, target, overwrite);
            return trained.model().summary();
        });
    }

    /** Writes each row with the outputs added, and returns how many there were. Only a job on Spark writes Parquet. */
    public long predict(OpenModel model, Outputs outputs, Destination destination) throws IOException {
        outputs.requireNew(table().names());
        Original form = destination.isParquet() ? Original.CELLS : Original.TEXT;
        ScoredRows rows = score(model, fieldsOf(model), form, outputs, "Predicting");
        long written = destination.isParquet()
                ? ((SparkScoring) rows).writeParquet(destination)
                : writeCsv(rows, outputs, destination);
        rows.unseen().warnings().forEach(session.progress()::warn);
        return written;
    }

    /** The last fields are those of {@link Observer#observe}: the weight and the segment, which may be absent, and the label. */
    public Review evaluate(OpenModel model, List<Field> last, Review.Request request) throws IOException {
        List<Field> fields = new ArrayList<>(fieldsOf(model));
        fields.addAll(last);
        Observer observer = new Observer(model.model(), request);
        ScoredRows rows = score(model, fields, Original.NONE, DISTRIBUTION, "Evaluating");
        Review scores = rows.tally(
                row -> observer.observe(row.values(), row.distribution()),
                Review.blankFor(model.model(), model::shard, request));
        rows.unseen().warnings().forEach(session.progress()::warn);
        return scores;
    }

    /** Needs no labels, and predicts nothing. The weight may be absent. */
    public Drift drift(OpenModel saved, Field weight) throws IOException {
        List<Feature> features = saved.model().features();
        List<Feature> encoded = saved.model().encodedFeatures();
        Map<String, String> reading = saved.model().reading();
        Condenser condenser = saved.model().condenser();
        Drift total = new Drift(encoded, reading).requireProfile();
        List<Field> fields = new ArrayList<>(fieldsOf(saved).subList(0, features.size()));
        fields.add(weight);
        Packing<Drift> counting = rows -> {
            QueryEncoder encoder = new QueryEncoder(features, condenser);
            Drift drift = new Drift(encoded, reading);
            rows.forEachRemaining(row -> drift.add(encoder, at -> row[at]));
            return List.of(drift).iterator();
        };
        withItems(fields, counting, "Comparing", (parts, engine) -> parts.collect("Comparing", part -> part))
                .forEach(total::merge);
        return total.requireRows();
    }

    /** Every row's features, and then some other fields. They must fit in this JVM. */
    public List<@Nullable Object[]> cells(OpenModel model, List<Field> last) throws IOException {
        return values(Stream.concat(
                        fieldsOf(model).stream().limit(model.model().features().size()), last.stream())
                .toList());
    }

    /** What the model reads of every row, by name. */
    public List<Map<String, @Nullable Object>> queries(OpenModel model) throws IOException {
        List<Field> fields = fieldsOf(model);
        List<Map<String, @Nullable Object>> rows = new ArrayList<>();
        for (@Nullable Object[] values : values(fields)) {
            Map<String, @Nullable Object> row = new HashMap<>();
            for (int at = 0; at < fields.size(); at++) {
                row.put(fields.get(at).name(), values[at]);
            }
            rows.add(row);
        }
        return rows;
    }

    List<Field> fieldsOf(OpenModel model) {
        List<Field> fields = model.fieldsIn(table());
        for (Field field : fields.stream().filter(Field::isPresent).toList()) {
            table().isZoned(field.column())
                    .flatMap(zoned -> TimeZones.mismatch(model.model().reading(), field.feature(), zoned))
                    .ifPresent(session.progress()::warn);
        }
        return fields;
    }

    private long writeCsv(ScoredRows rows, Outputs outputs, Destination destination) throws IOException {
        CsvFormat format = table().csvFormat();
        List<String> texts = outputs.leadingTexts();
        return rows.writeLines(
                row -> {
                    String line = format.extend(String.valueOf(row.original()), row.outputs(), texts);
                    for (String remark : row.remarks()) {
                        line = format.extend(line, new double[1], List.of(remark));
                    }
                    return line;
                },
                lines -> destination.writeCsv(session, format, out -> {
                    out.write(format.header(outputs.names()) + '\n');
                    lines.writeTo(out);
                }));
    }
}
