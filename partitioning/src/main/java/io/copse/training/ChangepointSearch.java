package io.copse.training;

import io.copse.kernels.specialist.changepoint.Change;
import io.copse.kernels.specialist.changepoint.Detector;
import io.copse.kernels.specialist.changepoint.TimeSeries;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.specialist.changepoint.SeriesChanges;
import io.copse.partitioning.specialist.changepoint.SeriesChanges.Keyed;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The changes in a table.
 *
 * @param features the time, and then the series key if there is one
 * @param sketches some rows of the first series that changed
 */
public record ChangepointSearch(
        List<Feature> features, List<String> keys, List<Keyed<Change>> changes, List<Keyed<TimeSeries>> sketches) {
    private static final int MANY_TIMES = 15;
    private static final int SKETCHES = 6;
    private static final int SKETCH_ROWS = 2000;

    /** Learns what the series are like while they do not change, to watch them later. */
    public static Detector learn(
            RowLayout layout,
            Distributed<RawBlock> blocks,
            Engine engine,
            double rate,
            long seed,
            Consumer<String> warn) {
        Notes notes = new Notes();
        Detector detector = new SeriesChanges(layout.columns(), blocks, engine, notes).learn(rate, seed);
        notes.warnings().forEach(warn);
        return detector;
    }

    /** Learns that, and finds the changes in the same rows. */
    public static ChangepointSearch run(
            RowLayout layout,
            Distributed<RawBlock> blocks,
            Engine engine,
            double rate,
            long seed,
            Consumer<String> warn) {
        Notes notes = new Notes();
        SeriesChanges series = new SeriesChanges(layout.columns(), blocks, engine, notes);
        List<Keyed<Change>> changes = series.detect(series.learn(rate, seed));
        double expected = rate * (double) series.rowCount();
        if (changes.size() > MANY_TIMES * Math.max(1, expected)) {
            notes.warn(String.format(
                    Locale.ROOT,
                    "There are %,d alarms, where chance would give %.1f. If the series do not change that often, they may have seasons; watch a forecast's errors instead.",
                    changes.size(),
                    expected));
        }
        notes.warnings().forEach(warn);
        List<Integer> shown =
                changes.stream().map(Keyed::key).distinct().limit(SKETCHES).toList();
        return new ChangepointSearch(
                layout.columns().features(),
                series.keys(),
                changes,
                series.sketch(shown.isEmpty() ? List.of(0) : shown, SKETCH_ROWS));
    }

    /** A change as people read it. Its texts are the series key if there is one, when it began, and when it was detected. */
    public record Line(List<String> texts, double levelBefore, double levelAfter) {}

    public List<Line> lines() {
        return changes.stream()
                .map(found -> {
                    Change change = found.content();
                    List<String> texts =
                            List.of(keys.get(found.key()), time().text(change.start()), time().text(change.detected()));
                    return new Line(
                            texts.subList(features.size() > 1 ? 0 : 1, texts.size()),
                            change.levelBefore(),
                            change.levelAfter());
                })
                .toList();
    }

    /** What the report shows, in the shape that its script reads. */
    public Map<String, Object> charts(String label, double rate) {
        return Map.of(
                "label",
                label,
                "rate",
                rate,
                "count",
                changes.size(),
                "watched",
                sketches.stream().map(this::chart).toList());
    }

    private Map<String, Object> chart(Keyed<TimeSeries> sketch) {
        Map<String, Object> axis = Map.of(
                "name",
                time().name(),
                "type",
                time().type(),
                "values",
                sketch.content().times());
        List<Change> own = changes.stream()
                .filter(change -> change.key() == sketch.key())
                .map(Keyed::content)
                .toList();
        return Map.of(
                "name",
                keys.get(sketch.key()),
                "time",
                axis,
                "actual",
                sketch.content().values(),
                "changes",
                own);
    }

    private Feature time() {
        return features.get(0);
    }
}
