package io.copse.cli.job;

import io.copse.TrainingSummary;
import io.copse.cli.csv.CsvFormat;
import io.copse.cli.csv.CsvOptions;
import io.copse.cli.csv.CsvRow;
import io.copse.cli.files.Location;
import io.copse.cli.progress.Progress;
import io.copse.cli.progress.WatchedEngine;
import io.copse.cli.report.Evaluation;
import io.copse.cli.report.Observation;
import io.copse.cli.table.CsvPart;
import io.copse.cli.table.CsvTable;
import io.copse.cli.table.CsvValues;
import io.copse.cli.table.Field;
import io.copse.cli.table.Table;
import io.copse.kernels.data.Points;
import io.copse.kernels.expert.Pilot;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works through a small CSV table on this JVM's threads. */
final class LocalJob implements Job {
    /** Enough for each expert to answer many queries at once, and few enough for the progress to move. */
    private static final int BATCH_ROWS = 8192;

    private final Session session;
    private final Progress progress;
    private final Engine engine;
    private final CsvTable table;

    LocalJob(Session session, Location input, CsvOptions options) throws IOException {
        this.session = session;
        progress = session.progress();
        engine = new WatchedEngine(new LocalEngine(Runtime.getRuntime().availableProcessors()), progress);
        table = CsvTable.read(input, options, engine, progress);
    }

    @Override
    public Table table() {
        return table;
    }

    @Override
    public TrainingSummary train(Trainer trainer, TrainingPlan plan, ModelFolder target, boolean overwrite)
            throws IOException {
        CsvValues parser = table.values(plan.fields());
        List<RawBlock> blocks = new ArrayList<>();
        inBatches(
                "Reading rows",
                rows -> new Blocks<>(plan.columns(), rows.iterator(), parser::of).forEachRemaining(blocks::add));
        ResidentModel fitted = progress.during(
                "Training",
                () -> trainer.train(plan.columns(), engine.distribute(blocks), engine)
                        .collect());
        new ModelSaver(target, overwrite, "").save(fitted, plan.stage());
        return fitted.model().summary();
    }

    @Override
    public long predict(OpenModel model, Outputs outputs, Destination destination) throws IOException {
        CsvValues features = table.values(model.fieldsIn(table));
        CsvFormat format = table.csvFormat();
        destination.writeCsv(session, out -> {
            out.write(format.header(outputs.names()) + '\n');
            inBatches("Predicting", rows -> {
                for (Scored row : score(rows, model, features, outputs.hasComponents())) {
                    out.write(format.extend(row.row().text(), outputs.values(row.answer())) + '\n');
                }
            });
        });
        return table.rows();
    }

    @Override
    public Evaluation evaluate(OpenModel model, Field label, double intervalLevel) throws IOException {
        CsvValues features = table.values(model.fieldsIn(table));
        CsvValues labels = table.values(List.of(label));
        Evaluation evaluation = new Evaluation(model.model().features(), intervalLevel);
        inBatches("Evaluating", rows -> {
            for (Scored row : score(rows, model, features, false)) {
                double actual = Blocks.numberOrNaN(labels.of(row.row())[0]);
                evaluation.add(new Observation(
                        row.query(), actual, row.answer().mean(), row.answer().variance()));
            }
        });
        return evaluation;
    }

    private List<Scored> score(List<CsvRow> rows, OpenModel model, CsvValues features, boolean withComponents) {
        int threads = Math.min(engine.parallelism(), rows.size());
        List<List<Scored>> shares = Pilot.inParallel(threads, threads, thread -> {
            List<CsvRow> share = rows.subList(thread * rows.size() / threads, (thread + 1) * rows.size() / threads);
            List<double[]> encoded = share.stream()
                    .map(row -> encode(features.fields(), features.of(row)))
                    .toList();
            Points queries = Points.zeros(share.size(), features.fields().size());
            for (int row = 0; row < share.size(); row++) {
                System.arraycopy(
                        encoded.get(row), 0, queries.values(), row * queries.dimensions(), queries.dimensions());
            }
            Model.Answers answers = model.model().answer(queries, model::shard, withComponents);
            return IntStream.range(0, share.size())
                    .mapToObj(row -> new Scored(share.get(row), encoded.get(row), Answer.of(answers, row)))
                    .toList();
        });
        return shares.stream().flatMap(List::stream).toList();
    }

    private static double[] encode(List<Field> fields, @Nullable Object[] values) {
        double[] encoded = new double[values.length];
        Arrays.setAll(encoded, i -> RawValues.encode(fields.get(i).feature(), values[i]));
        return encoded;
    }

    private void inBatches(String description, BatchAction action) throws IOException {
        try (Progress.Step step = progress.begin(description, table.rows())) {
            for (CsvPart part : table.parts()) {
                try (CsvPart.Rows rows = part.rows(skipped -> {})) {
                    while (rows.hasNext()) {
                        List<CsvRow> batch = nextBatch(rows);
                        action.accept(batch);
                        step.advance(batch.size());
                    }
                }
            }
        }
    }

    private static List<CsvRow> nextBatch(CsvPart.Rows rows) {
        List<CsvRow> batch = new ArrayList<>();
        while (batch.size() < BATCH_ROWS && rows.hasNext()) {
            batch.add(rows.next());
        }
        return batch;
    }

    private interface BatchAction {
        void accept(List<CsvRow> rows) throws IOException;
    }

    private record Scored(CsvRow row, double[] query, Answer answer) {}
}
