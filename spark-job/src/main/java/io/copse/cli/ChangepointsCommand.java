package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.ChangepointJob;
import io.copse.cli.job.Destination;
import io.copse.cli.job.Job;
import io.copse.cli.job.Session;
import io.copse.cli.output.Targets;
import io.copse.cli.report.Report;
import io.copse.cli.report.ReportFile;
import io.copse.kernels.specialist.changepoint.Detector;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "changepoints", description = "Find where time series change in level, slope or variance.")
final class ChangepointsCommand extends SessionCommand {
    @Mixin
    InputOptions input = new InputOptions();

    @Option(names = "--time", required = true, paramLabel = "COL", description = "A number, date or timestamp.")
    String time = "";

    @Option(names = "--label", required = true, paramLabel = "COL", description = "The values to watch.")
    String label = "";

    @Option(names = "--series", paramLabel = "COL", description = "The key that tells many series apart.")
    @Nullable
    String series;

    @Option(
            names = "--output",
            required = true,
            paramLabel = "OUT",
            description = "A .csv or .csv.gz file, or - for standard output.")
    String output = "";

    @Mixin
    FormulaOptions formulas = new FormulaOptions();

    @Option(
            names = "--false-alarm-rate",
            paramLabel = "P",
            description = "Alarms per row of a series that does not change. Default: ${DEFAULT-VALUE}.")
    double rate = Detector.DEFAULT_RATE;

    @Option(names = "--seed", paramLabel = "N", description = "Of the simulation that sets the threshold. Default: 0.")
    long seed;

    @Option(names = "--report", paramLabel = "FILE", description = "Also write a web page with charts.")
    @Nullable
    String report;

    @Override
    void run(Session session) throws IOException {
        if (!(rate >= Detector.LEAST_RATE && rate <= Detector.MOST_RATE)) {
            throw new InvalidInputException("--false-alarm-rate is " + rate + "; give alarms per row, from "
                    + Detector.LEAST_RATE + " to " + Detector.MOST_RATE + ".");
        }
        Destination destination = new Destination(output, false, formulas.keep);
        if (destination.isParquet()) {
            throw new InvalidInputException("--output is '" + output + "'; end it in .csv or .csv.gz, or pass -.");
        }
        destination.check(session, input.path);
        ReportFile page =
                report == null ? null : ReportFile.checked(session.locate(report), session.locate(input.path));
        if (page != null
                && !destination.isStandardOutput()
                && Targets.overlap(
                        page.location().canonical(), session.locate(output).canonical())) {
            throw new InvalidInputException("--report and --output both name " + output + "; give each its own path.");
        }
        Job job = session.open(input.path, input.csv(List.of(label, time)), false);
        ColumnOptions columns = new ColumnOptions();
        columns.label = label;
        columns.time = time;
        columns.series = series == null ? List.of() : List.of(series);
        // Naming only the time leaves no covariates.
        columns.features = List.of(time);
        ChangepointJob found = ChangepointJob.run(
                session,
                job,
                columns.features(job.table(), false, session.progress()),
                columns.label(job.table()),
                rate,
                seed);
        found.write(session, destination);
        if (!destination.isStandardOutput()) {
            session.progress()
                    .note(String.format(
                            Locale.ROOT,
                            "Changes found: %,d. Wrote them to %s",
                            found.found().changes().size(),
                            output));
        }
        if (page != null) {
            page.write(Report.page(found.found().charts(label, rate)));
            session.progress().note("Wrote the report to " + page.location());
        }
    }
}
