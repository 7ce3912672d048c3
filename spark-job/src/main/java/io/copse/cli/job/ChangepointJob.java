package io.copse.cli.job;

import io.copse.cli.input.Field;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.kernels.specialist.changepoint.Change;
import io.copse.kernels.specialist.changepoint.TimeSeries;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.specialist.changepoint.SeriesChanges;
import io.copse.partitioning.specialist.changepoint.SeriesChanges.Keyed;
import io.copse.partitioning.table.Feature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * The changes in a table.
 *
 * @param fields the time, and then the series key if there is one
 * @param sketches some rows of the first series that changed
 */
public record ChangepointJob(
        List<Field> fields, List<String> keys, List<Keyed<Change>> changes, List<Keyed<TimeSeries>> sketches) {
    private static final int MANY_TIMES = 15;
    private static final int SKETCHES = 6;
    private static final int SKETCH_ROWS = 2000;

    public static ChangepointJob run(Session session, Job job, List<Field> fields, Field label, double rate, long seed)
            throws IOException {
        TrainingPlan plan = new TrainingPlan(fields, label, Optional.empty(), Optional.empty(), true, List.of());
        return job.withBlocks(plan, "Finding changes", (blocks, engine) -> {
            Notes notes = new Notes();
            SeriesChanges series = new SeriesChanges(plan.layout(job.table()).columns(), blocks, engine, notes);
            List<Keyed<Change>> changes = series.detect(series.learn(rate, seed));
            double expected = rate * (double) series.rowCount();
            if (changes.size() > MANY_TIMES * Math.max(1, expected)) {
                notes.warn(String.format(
                        Locale.ROOT,
                        "There are %,d alarms, where chance would give %.1f. If the series do not change that often, they may have seasons; watch a forecast's errors instead.",
                        changes.size(),
                        expected));
            }
            notes.warnings().forEach(session.progress()::warn);
            List<Integer> shown =
                    changes.stream().map(Keyed::key).distinct().limit(SKETCHES).toList();
            return new ChangepointJob(
                    fields, series.keys(), changes, series.sketch(shown.isEmpty() ? List.of(0) : shown, SKETCH_ROWS));
        });
    }

    public void write(Session session, Destination destination) throws IOException {
        List<String> headings =
                new ArrayList<>(fields.stream().skip(1).map(Field::name).toList());
        headings.add(time().name());
        CsvFormat format = CsvFormat.standard(headings);
        destination.writeCsv(session, format, out -> {
            out.write(format.header(List.of("detected", "level_before", "level_after")) + '\n');
            for (Keyed<Change> found : changes) {
                Change change = found.content();
                List<String> cells =
                        List.of(keys.get(found.key()), time().text(change.start()), time().text(change.detected()));
                String row = format.join(cells.subList(fields.size() > 1 ? 0 : 1, cells.size()));
                out.write(format.extend(row, new double[] {change.levelBefore(), change.levelAfter()}) + '\n');
            }
        });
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
        return fields.get(0).feature();
    }
}
