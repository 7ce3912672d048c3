package io.copse.partitioning.specialist.changepoint;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.specialist.changepoint.Change;
import io.copse.kernels.specialist.changepoint.Detector;
import io.copse.kernels.specialist.changepoint.TimeSeries;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.RawBlock;
import io.copse.partitioning.table.TablePreparation;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A table's series, each whole in one task, to learn a changepoint detector from and to run it on. */
public final class SeriesChanges {
    /** The driver learns from this many rows, which pin down three parameters well. */
    private static final int PILOT_ROWS = 16_384;

    /** Long series share the pilot's rows among this many of them. */
    private static final int PILOT_SERIES = 16;

    private static final int LEAST_ROWS = 20;
    private static final int SHARD_ROWS = 65_536;

    /** Something about one series, whose key is its place among the {@link #keys}. */
    public record Keyed<T extends Serializable>(int key, T content) implements Serializable {}

    private final TrainingTable table;
    private final Engine engine;
    private final Notes notes;
    private final List<String> keys;
    private final Distributed<ArrayList<Keyed<TimeSeries>>> shards;

    /** The features are the time and perhaps a key. It lasts until the engine closes. */
    public SeriesChanges(Columns declared, Distributed<RawBlock> input, Engine engine, Notes notes) {
        this.engine = engine;
        this.notes = notes;
        table = TablePreparation.prepare(declared, input.keep(), 0, engine, notes);
        SeriesColumns columns = SeriesColumns.of(table, 0);
        keys = columns.hasKey() ? table.features().get(columns.key()).levels() : List.of("");
        SeriesSharding sharding = columns.hasKey()
                ? SeriesSharding.plan(table, columns, SHARD_ROWS)
                : new SeriesSharding(columns, new double[0]);
        LabelScale scale = table.labelScale();
        shards = sharding.shuffle(table)
                .map(sorted -> traces(sorted.block().rows(), columns, scale))
                .keep();
    }

    public long rowCount() {
        return table.rowCount();
    }

    /** Ascending; one empty text if there is no series column. */
    public List<String> keys() {
        return keys;
    }

    /** From the first rows of evenly spaced keys. */
    public Detector learn(double falseAlarmRate, long seed) {
        long wanted = Math.max(PILOT_SERIES, (long) PILOT_ROWS * keys.size() / table.rowCount());
        int stride = (int) Math.max(1, keys.size() / wanted);
        int rows = Math.max(LEAST_ROWS, PILOT_ROWS / (keys.size() / stride));
        List<TimeSeries> pilot = gather(
                        "Reading the start of the series",
                        series -> series.key % stride == 0
                                ? List.of(series.content.slice(0, Math.min(rows, series.content.count())))
                                : List.<TimeSeries>of())
                .stream()
                .map(Keyed::content)
                .toList();
        if (pilot.stream().noneMatch(trace -> trace.count() > 1)) {
            throw new InvalidInputException(
                    "Each series has only one row, so none can change. Check the series column.");
        }
        if (pilot.stream().noneMatch(trace -> trace.count() >= LEAST_ROWS)) {
            notes.warn(
                    "The series have fewer than " + LEAST_ROWS
                            + " rows, so the false-alarm rate is rough. No change is found in the first eight rows or the last three.");
        }
        int threads = Math.min(engine.parallelism(), Runtime.getRuntime().availableProcessors());
        return Detector.learn(pilot, falseAlarmRate, seed, threads);
    }

    /** By key and time. */
    public List<Keyed<Change>> detect(Detector detector) {
        return gather("Looking for changes", series -> detector.changesIn(series.content));
    }

    /** For drawing: at most so many evenly spaced rows of some series. */
    public List<Keyed<TimeSeries>> sketch(Collection<Integer> wanted, int most) {
        Set<Integer> chosen = Set.copyOf(wanted);
        return gather(
                "Reading rows to draw",
                series -> chosen.contains(series.key) ? List.of(thin(series.content, most)) : List.<TimeSeries>of());
    }

    private static TimeSeries thin(TimeSeries trace, int most) {
        int stride = (trace.count() + most - 1) / most;
        int[] rows = IntStream.iterate(0, row -> row < trace.count(), row -> row + stride)
                .toArray();
        return new TimeSeries(Indices.select(trace.times(), rows), Indices.select(trace.values(), rows));
    }

    private <T extends Serializable> List<Keyed<T>> gather(
            String description, Distributed.Task<Keyed<TimeSeries>, List<T>> task) {
        return shards.collect(description, shard -> each(shard, task)).stream()
                .flatMap(List::stream)
                .toList();
    }

    @SuppressWarnings("NonApiType") // A task's result needs a type that is serializable.
    private static <T extends Serializable> ArrayList<Keyed<T>> each(
            List<Keyed<TimeSeries>> shard, Function<Keyed<TimeSeries>, List<T>> task) {
        ArrayList<Keyed<T>> results = new ArrayList<>();
        shard.forEach(series -> task.apply(series).forEach(result -> results.add(new Keyed<>(series.key, result))));
        return results;
    }

    @SuppressWarnings("NonApiType") // As above.
    private static ArrayList<Keyed<TimeSeries>> traces(Rows rows, SeriesColumns columns, LabelScale scale) {
        int[] keyOf = new int[rows.count()];
        Arrays.setAll(keyOf, row -> columns.keyOf(rows.points(), row));
        int first = Arrays.stream(keyOf).min().orElse(0);
        Arrays.setAll(keyOf, row -> keyOf[row] - first);
        int[][] groups = Indices.group(keyOf, Arrays.stream(keyOf).max().orElse(-1) + 1);
        ArrayList<Keyed<TimeSeries>> traces = new ArrayList<>();
        for (int group = 0; group < groups.length; group++) {
            Rows own = rows.select(groups[group]);
            double[] values = Arrays.stream(own.labels()).map(scale::restore).toArray();
            traces.add(new Keyed<>(first + group, new TimeSeries(own.points().column(columns.time()), values)));
        }
        return traces;
    }
}
