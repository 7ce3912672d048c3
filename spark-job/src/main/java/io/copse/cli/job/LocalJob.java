package io.copse.cli.job;

import io.copse.cli.input.CsvPart;
import io.copse.cli.input.CsvTable;
import io.copse.cli.input.CsvValues;
import io.copse.cli.input.Field;
import io.copse.cli.input.SparkRows;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.CsvRow;
import io.copse.cli.progress.Progress;
import io.copse.cli.progress.WatchedEngine;
import io.copse.kernels.data.Parallel;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.model.Outputs.Packing;
import io.copse.partitioning.table.UnseenCategories;
import io.copse.training.TrainedModel;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Works through a small CSV table on this JVM's threads. */
final class LocalJob extends Job {
    /** A thread takes rows of about so many cells, so that each expert answers many queries at once. */
    private static final int SHARE_CELLS = 300_000;

    /** With fewer rows, a thread would mostly wait for the others to open the same experts. */
    private static final int LEAST_SHARE_ROWS = 256;

    private final Progress progress;
    private final Engine engine;
    private final CsvTable source;
    private final Table table;

    LocalJob(Session session, Location input, CsvOptions options) throws IOException {
        super(session);
        progress = session.progress();
        engine = new WatchedEngine(new LocalEngine(Runtime.getRuntime().availableProcessors()), progress);
        source = CsvTable.read(input, options, engine, progress);
        table = source;
    }

    private LocalJob(LocalJob wide, StackedTable labels) {
        super(wide.session);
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
    <T extends Serializable, R> R withItems(List<Field> fields, Packing<T> packing, String description, Work<T, R> work)
            throws IOException {
        List<T> blocks = new ArrayList<>();
        inShares("Reading rows", reader(fields), false, rows -> {
            List<T> own = new ArrayList<>();
            packing.apply(rows.stream().map(Item::values).iterator()).forEachRemaining(own::add);
            return () -> blocks.addAll(own);
        });
        return progress.during(description, () -> work.on(engine.distribute(blocks), engine));
    }

    @Override
    void save(TrainedModel trained, ModelFolder target, boolean overwrite) throws IOException {
        trained.collect().save(target, overwrite);
    }

    @Override
    ScoredRows score(
            OpenModel model, List<Field> fields, SparkRows.Original form, Outputs outputs, String description) {
        ItemReader reader = reader(fields);
        return new LocalScoring(
                work -> inShares(description, reader, model.model().head().readsEarlierQueries(), work),
                model,
                model.fieldsIn(table).size(),
                outputs,
                new UnseenCategories());
    }

    @Override
    public List<@Nullable Object[]> values(List<Field> fields) throws IOException {
        List<@Nullable Object[]> values = new ArrayList<>();
        inShares("Reading rows", reader(fields), false, rows -> () -> rows.forEach(row -> values.add(row.values())));
        return values;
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

    /**
     * Threads parse and work on a share of the rows each, and what they return is done in the order of the rows.
     *
     * @param together whether all rows must make one share
     */
    private void inShares(
            String description, ItemReader reader, boolean together, Function<List<Item>, OrderedStep> work)
            throws IOException {
        if (together) {
            List<Item> all = new ArrayList<>();
            inShares("Reading rows", reader, false, rows -> () -> all.addAll(rows));
            if (!all.isEmpty()) {
                progress.during(description, () -> work.apply(all)).run();
            }
            return;
        }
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

    interface OrderedStep {
        void run() throws IOException;
    }
}
