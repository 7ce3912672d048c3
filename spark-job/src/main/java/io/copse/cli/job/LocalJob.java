package io.copse.cli.job;

import io.copse.cli.input.CsvTable;
import io.copse.cli.input.Field;
import io.copse.cli.input.LocalRows;
import io.copse.cli.input.ParquetTable;
import io.copse.cli.input.SparkRows;
import io.copse.cli.input.SparkRows.Item;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.input.csv.CsvOptions;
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

/** Works through a small table on this JVM's threads. */
final class LocalJob extends Job {
    /** A thread takes rows of about so many cells, so that each expert answers many queries at once. */
    private static final int SHARE_CELLS = 300_000;

    /** With fewer rows, a thread would mostly wait for the others to open the same experts. */
    private static final int LEAST_SHARE_ROWS = 256;

    private final Progress progress;
    private final Engine engine;
    private final LocalRows source;
    private final Table table;

    private LocalJob(Session session, Engine engine, LocalRows source, Table table) {
        super(session);
        progress = session.progress();
        this.engine = engine;
        this.source = source;
        this.table = table;
    }

    static LocalJob ofCsv(Session session, Location input, CsvOptions options) throws IOException {
        Engine engine = engineFor(session);
        CsvTable table = CsvTable.read(input, options, engine, session.progress());
        return new LocalJob(session, engine, table, table);
    }

    static LocalJob ofParquet(Session session, ParquetTable table) {
        return new LocalJob(session, engineFor(session), table, table);
    }

    private static Engine engineFor(Session session) {
        return new WatchedEngine(new LocalEngine(Runtime.getRuntime().availableProcessors()), session.progress());
    }

    @Override
    public Job stacked(StackedTable labels) {
        return new LocalJob(session, engine, source, labels);
    }

    @Override
    public Table table() {
        return table;
    }

    @Override
    <T extends Serializable, R> R withItems(List<Field> fields, Packing<T> packing, String description, Work<T, R> work)
            throws IOException {
        List<T> blocks = new ArrayList<>();
        inShares("Reading rows", reader(fields, SparkRows.Original.NONE), false, rows -> {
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
        ItemReader reader = reader(fields, form);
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
        inShares(
                "Reading rows",
                reader(fields, SparkRows.Original.NONE),
                false,
                rows -> () -> rows.forEach(row -> values.add(row.values())));
        return values;
    }

    private ItemReader reader(List<Field> fields, SparkRows.Original form) {
        if (table instanceof StackedTable stacked) {
            StackedTable.Splitter splitter = stacked.splitter(fields, form);
            return new ItemReader(
                    source.read(splitter.wideFields(), splitter.echoed() > 0 ? SparkRows.Original.NONE : form),
                    splitter::split);
        }
        return new ItemReader(source.read(fields, form), List::of);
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
        int width = (table instanceof StackedTable stacked ? stacked.wide() : table)
                .names()
                .size();
        int mostRows = threads * Math.max(leastRows, SHARE_CELLS / width / labels);
        try (Progress.Step step = progress.begin(description, source.rows())) {
            reader.batches().forEach(mostRows, (rows, row) -> {
                int shares = Math.min(threads, 1 + rows / leastRows);
                for (OrderedStep ordered : Parallel.<OrderedStep>map(threads, shares, share -> {
                    List<Item> items = new ArrayList<>();
                    for (int at = share * rows / shares; at < (share + 1) * rows / shares; at++) {
                        items.addAll(reader.split().apply(row.apply(at)));
                    }
                    return items.isEmpty() ? () -> {} : work.apply(items);
                })) {
                    ordered.run();
                }
                step.advance(rows);
            });
        }
    }

    /** The rows of the input, and the rows of the table that each of them makes. */
    private record ItemReader(LocalRows.Batches batches, Function<Item, List<Item>> split) {}

    interface OrderedStep {
        void run() throws IOException;
    }
}
