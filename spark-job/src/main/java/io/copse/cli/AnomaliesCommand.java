package io.copse.cli;

import io.copse.cli.job.Destination;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.PlanningJob;
import io.copse.cli.job.Session;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "anomalies", description = "Score how unusual each past row of a model's time series is.")
final class AnomaliesCommand extends SessionCommand {
    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A model of time series.")
    String model = "";

    @Option(
            names = "--output",
            required = true,
            paramLabel = "OUT",
            description = "A .csv or .csv.gz file, a .parquet folder, or - for standard output.")
    String output = "";

    @Mixin
    WritingOptions writing = new WritingOptions();

    @Option(names = "--only-unusual", description = "Leave out the rows that are not flagged.")
    boolean onlyUnusual;

    @Override
    void run(Session session) throws IOException {
        Destination destination = writing.destination(output);
        destination.check(session, model);
        long rows = new PlanningJob(session, new OpenModel(session.locate(model))).anomalies(onlyUnusual, destination);
        if (!destination.isStandardOutput()) {
            session.progress().note(String.format(Locale.ROOT, "Wrote %,d rows to %s", rows, output));
        }
    }
}
