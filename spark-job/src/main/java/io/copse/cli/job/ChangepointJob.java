package io.copse.cli.job;

import io.copse.cli.input.Field;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.partitioning.table.Hints;
import io.copse.training.ChangepointSearch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The changes in a table.
 *
 * @param fields the time, and then the series key if there is one
 */
public record ChangepointJob(List<Field> fields, ChangepointSearch found) {
    public static ChangepointJob run(Session session, Job job, List<Field> fields, Field label, double rate, long seed)
            throws IOException {
        TrainingPlan plan =
                new TrainingPlan(fields, label, Optional.empty(), Optional.empty(), true, List.of(), Hints.NONE);
        return new ChangepointJob(
                fields,
                job.withBlocks(
                        plan,
                        "Finding changes",
                        (blocks, engine) -> ChangepointSearch.run(
                                plan.layout(job.table()), blocks, engine, rate, seed, session.progress()::warn)));
    }

    public void write(Session session, Destination destination) throws IOException {
        List<String> headings =
                new ArrayList<>(fields.stream().skip(1).map(Field::name).toList());
        headings.add(fields.get(0).name());
        CsvFormat format = CsvFormat.standard(headings);
        destination.writeCsv(session, format, out -> {
            out.write(format.header(List.of("detected", "level_before", "level_after")) + '\n');
            for (ChangepointSearch.Line line : found.lines()) {
                out.write(format.extend(format.join(line.texts()), new double[] {line.levelBefore(), line.levelAfter()})
                        + '\n');
            }
        });
    }
}
