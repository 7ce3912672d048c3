package io.copse.cli.job;

import io.copse.TrainingSummary;
import io.copse.cli.input.CsvPart;
import io.copse.cli.input.CsvTable;
import io.copse.cli.input.CsvValues;
import io.copse.cli.input.Field;
import io.copse.cli.input.SparkRows;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvRow;
import io.copse.cli.progress.Progress;
import io.copse.cli.progress.WatchedEngine;
import io.copse.cli.report.Observation;
import io.copse.cli.report.Scorecard;
import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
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
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.QueryEncoder;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.RawValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Works through a small CSV table on this JVM's threads. */
final class LocalJob implements Job {
    /** A thread takes rows of about so many cells, so that each expert answers many queries at once. */
    private static final int SHARE_CELLS = 300_000;

    /** With fewer rows, a thread would mostly wait for the others to open the same experts. */
    private static final int LEAST_SHARE_ROWS = 256;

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
        Columns columns = plan.columns(table);
        inShares("Reading rows", reader(plan.fields()), rows -> {
            List<RawBlock> own = new ArrayList<>();
            new BlockIterator<>(columns, rows.iterator(), (row, block) -> block.add(row.values()))
                    .forEachRemaining(own::add);
            return () -> blocks.addAll(own);
        });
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
            inShares("Predicting", reader, rows -> {
                Model.Answers answers = model.model()
                        .answer(encode(rows, features.size(), model, unseen), model::shard, outputs.needsComponents());
                StringBuilder lines = new StringBuilder();
                for (int row = 0; row < rows.size(); row++) {
                    lines.append(format.extend(
                                    String.valueOf(rows.get(row).original()),
                                    outputs.values(answers, row),
                                    outputs.leadingTexts()))
                            .append('\n');
                }
                written.addAndGet(rows.size());
                return () -> out.append(lines);
            });
        });
        unseen.report(progress);
        return written.get();
    }

    @Override
    public <S extends Scorecard<S>> S evaluate(OpenModel model, Field label, Scorecard.Blank<S> blank)
            throws IOException {
        List<Field> features = model.fieldsIn(table);
        List<Field> fields = new ArrayList<>(features);
        fields.add(label);
        S evaluation = blank.get();
        Labels labels = new Labels(model.model().classes());
        UnseenCategories unseen = new UnseenCategories();
        inShares("Evaluating", reader(fields), rows -> {
            Points queries = encode(rows, features.size(), model, unseen);
            PredictiveDistribution predicted =
                    model.model().answer(queries, model::shard, false).total();
            return () -> IntStream.range(0, rows.size())
                    .forEach(row -> evaluation.add(new Observation(
                            Arrays.copyOfRange(
                                    queries.values(),
                                    row * queries.dimensions(),
                                    row * queries.dimensions()
                                            + model.model().features().size()),
                            labels.of(rows.get(row).values()[features.size()]),
                            predicted.select(row))));
        });
        unseen.report(progress);
        return evaluation;
    }

    @Override
    public List<@Nullable Object[]> values(List<Field> fields) throws IOException {
        List<@Nullable Object[]> values = new ArrayList<>();
        inShares("Reading rows", reader(fields), rows -> () -> rows.forEach(row -> values.add(row.values())));
        return values;
    }

    /** So many of the first values: the features, and perhaps the weight. */
    private static Points encode(List<Item> rows, int width, OpenModel model, UnseenCategories allUnseen) {
        QueryEncoder encoder = new QueryEncoder(model.model().features());
        UnseenCategories unseen = new UnseenCategories();
        Points queries = Points.zeros(rows.size(), width);
        for (int row = 0; row < rows.size(); row++) {
            double[] encoded = encoder.encode(rows.get(row).values());
            unseen.add(encoder.features(), rows.get(row).values(), encoded);
            System.arraycopy(encoded, 0, queries.values(), row * width, encoded.length);
            if (width > encoded.length) {
                queries.set(
                        row, encoded.length, RawValues.numberOrNaN(rows.get(row).values()[encoded.length]));
            }
        }
        allUnseen.merge(unseen);
        return queries;
    }

    private ItemReader reader(List<Field> fields) {
        if (table instanceof StackedTable stacked) {
            StackedTable.Splitter splitter = stacked.splitter(fields, SparkRows.Original.TEXT);
            CsvValues wide = source.values(splitter.wideFields());
            return row -> splitter.split(new Item(wide.of(row), row.text()));
        }
        CsvValues parser = source.values(fields);
        return row -> List.of(new Item(parser.of(row), row.text()));
    }

    /** Threads parse and work on a share of the rows each, and what they return is done in the order of the rows. */
    private void inShares(String description, ItemReader reader, Function<List<Item>, OrderedStep> work)
            throws IOException {
        int threads = engine.parallelism();
        int labels = table instanceof StackedTable stacked ? stacked.labels().size() : 1;
        int leastRows = Math.max(1, LEAST_SHARE_ROWS / labels);
        int mostRows =
                threads * Math.max(leastRows, SHARE_CELLS / source.names().size() / labels);
        try (Progress.Step step = progress.begin(description, source.rows())) {
            for (CsvPart part : source.parts()) {
                try (CsvPart.RowIterator rows = part.rows(skipped -> {})) {
                    while (rows.hasNext()) {
                        List<CsvRow> batch = nextBatch(rows, mostRows);
                        int shares = Math.min(threads, 1 + batch.size() / leastRows);
                        for (OrderedStep ordered : Parallel.<OrderedStep>map(threads, shares, share -> {
                            List<Item> items = new ArrayList<>();
                            batch.subList(share * batch.size() / shares, (share + 1) * batch.size() / shares)
                                    .forEach(row -> items.addAll(reader.itemsOf(row)));
                            return items.isEmpty() ? () -> {} : work.apply(items);
                        })) {
                            ordered.run();
                        }
                        step.advance(batch.size());
                    }
                }
            }
        }
    }

    private static List<CsvRow> nextBatch(CsvPart.RowIterator rows, int mostRows) {
        List<CsvRow> batch = new ArrayList<>();
        while (batch.size() < mostRows && rows.hasNext()) {
            batch.add(rows.next());
        }
        return batch;
    }

    private interface ItemReader {
        List<Item> itemsOf(CsvRow row);
    }

    private interface OrderedStep {
        void run() throws IOException;
    }
}
