package io.copse.cli.job;

import io.copse.TrainingSummary;
import io.copse.cli.input.CsvPart;
import io.copse.cli.input.CsvTable;
import io.copse.cli.input.CsvValues;
import io.copse.cli.input.Field;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvRow;
import io.copse.cli.progress.Progress;
import io.copse.cli.progress.WatchedEngine;
import io.copse.cli.report.Evaluation;
import io.copse.cli.report.Observation;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.table.BlockIterator;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

/** Works through a small CSV table on this JVM's threads. */
final class LocalJob implements Job {
    /** Enough for each expert to answer many queries at once, and few enough for the progress to move. */
    private static final int BATCH_ROWS = 8192;

    private final Session session;
    private final Progress progress;
    private final Engine engine;
    private final CsvTable source;
    private final Table table;

    LocalJob(Session session, Location input, CsvOptions options) throws IOException {
        this.session = session;
        progress = session.progress();
        engine = new WatchedEngine(new LocalEngine(Runtime.getRuntime().availableProcessors()), progress);
        source = CsvTable.read(input, options, engine, progress);
        table = source;
    }

    private LocalJob(LocalJob wide, StackedTable labels) {
        session = wide.session;
        progress = wide.progress;
        engine = wide.engine;
        source = wide.source;
        table = labels;
    }

    @Override
    public Job stacked(StackedTable labels) {
        return new LocalJob(this, labels);
    }

    @Override
    public Table table() {
        return table;
    }

    @Override
    public <R> R withBlocks(TrainingPlan plan, String description, Work<R> work) throws IOException {
        List<RawBlock> blocks = new ArrayList<>();
        inBatches(
                "Reading rows",
                reader(plan.fields()),
                rows -> new BlockIterator<>(
                                plan.columns(table), rows.iterator(), (row, block) -> block.add(row.values()))
                        .forEachRemaining(blocks::add));
        return progress.during(description, () -> work.on(engine.distribute(blocks), engine));
    }

    @Override
    public TrainingSummary train(Trainer trainer, TrainingPlan plan, ModelFolder target, boolean overwrite)
            throws IOException {
        ResidentModel fitted = withBlocks(
                plan,
                "Training",
                (blocks, threads) ->
                        trainer.train(plan.columns(table), blocks, threads).collect());
        new ModelSaver(target, overwrite, "").save(fitted, plan.stage(table));
        return fitted.model().summary();
    }

    @Override
    public long predict(OpenModel model, Outputs outputs, Destination destination) throws IOException {
        List<Field> features = model.fieldsIn(table);
        ItemReader reader = reader(features);
        UnseenCategories unseen = new UnseenCategories();
        AtomicLong written = new AtomicLong();
        CsvFormat format = table.csvFormat();
        destination.writeCsv(session, format, out -> {
            out.write(format.header(outputs.names()) + '\n');
            inBatches("Predicting", reader, rows -> {
                written.addAndGet(rows.size());
                for (ScoredItem row : score(rows, model, unseen, outputs.needsComponents())) {
                    out.write(format.extend(
                                    String.valueOf(row.row().original()), outputs.values(row.answers(), row.index()))
                            + '\n');
                }
            });
        });
        unseen.report(progress);
        return written.get();
    }

    @Override
    public Evaluation evaluate(OpenModel model, Field label, double intervalLevel) throws IOException {
        List<Field> features = model.fieldsIn(table);
        List<Field> fields = new ArrayList<>(features);
        fields.add(label);
        Evaluation evaluation = new Evaluation(model.model().features(), intervalLevel);
        UnseenCategories unseen = new UnseenCategories();
        inBatches("Evaluating", reader(fields), rows -> {
            for (ScoredItem row : score(rows, model, unseen, false)) {
                double actual = RawValues.numberOrNaN(row.row().values()[features.size()]);
                evaluation.add(new Observation(
                        row.query(), actual, row.answers().total().select(row.index())));
            }
        });
        unseen.report(progress);
        return evaluation;
    }

    private List<ScoredItem> score(List<Item> rows, OpenModel model, UnseenCategories unseen, boolean withComponents) {
        QueryEncoder encoder = new QueryEncoder(model.model().features());
        int threads = Math.min(engine.parallelism(), rows.size());
        List<List<ScoredItem>> shares = Parallel.map(threads, threads, thread -> {
            List<Item> share = rows.subList(thread * rows.size() / threads, (thread + 1) * rows.size() / threads);
            List<double[]> encoded =
                    share.stream().map(row -> encoder.encode(row.values())).toList();
            Points queries = Points.zeros(share.size(), encoder.features().size());
            for (int row = 0; row < share.size(); row++) {
                System.arraycopy(
                        encoded.get(row), 0, queries.values(), row * queries.dimensions(), queries.dimensions());
            }
            Model.Answers answers = model.model().answer(queries, model::shard, withComponents);
            return IntStream.range(0, share.size())
                    .mapToObj(row -> new ScoredItem(share.get(row), encoded.get(row), answers, row))
                    .toList();
        });
        List<ScoredItem> scored = shares.stream().flatMap(List::stream).toList();
        scored.forEach(row -> unseen.add(encoder.features(), row.row().values(), row.query()));
        return scored;
    }

    private ItemReader reader(List<Field> fields) {
        if (table instanceof StackedTable stacked) {
            StackedTable.Splitter splitter = stacked.splitter(fields);
            CsvValues wide = source.values(splitter.wideFields());
            return row -> splitter.split(new Item(wide.of(row), row.text()));
        }
        CsvValues parser = source.values(fields);
        return row -> List.of(new Item(parser.of(row), row.text()));
    }

    private void inBatches(String description, ItemReader reader, BatchAction action) throws IOException {
        try (Progress.Step step = progress.begin(description, source.rows())) {
            for (CsvPart part : source.parts()) {
                try (CsvPart.RowIterator rows = part.rows(skipped -> {})) {
                    while (rows.hasNext()) {
                        List<CsvRow> batch = nextBatch(rows);
                        List<Item> items = batch.stream()
                                .flatMap(row -> reader.itemsOf(row).stream())
                                .toList();
                        if (!items.isEmpty()) {
                            action.accept(items);
                        }
                        step.advance(batch.size());
                    }
                }
            }
        }
    }

    private static List<CsvRow> nextBatch(CsvPart.RowIterator rows) {
        List<CsvRow> batch = new ArrayList<>();
        while (batch.size() < BATCH_ROWS && rows.hasNext()) {
            batch.add(rows.next());
        }
        return batch;
    }

    private interface ItemReader {
        List<Item> itemsOf(CsvRow row);
    }

    private interface BatchAction {
        void accept(List<Item> rows) throws IOException;
    }

    private record ScoredItem(Item row, double[] query, Model.Answers answers, int index) {}
}
