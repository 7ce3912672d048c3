package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.Destination;
import io.copse.cli.job.ForecastJob;
import io.copse.cli.job.Job;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.PlanningJob;
import io.copse.cli.job.Session;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.series.Horizon;
import io.copse.planning.SamplePaths;
import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "forecast", description = "Predict each time series beyond its last row.")
final class ForecastCommand extends SessionCommand {
    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A model of time series.")
    String model = "";

    @Option(
            names = "--horizon",
            paramLabel = "LENGTH",
            description =
                    "How far to go, such as 36h, 14d or 18mo. A plain number counts steps on dates, and the column's own units on numbers.")
    String horizon = "";

    @Option(
            names = "--step",
            paramLabel = "LENGTH",
            description = "The time between forecasts. Default: each series' own rhythm.")
    String step = "";

    @Option(
            names = "--future",
            paramLabel = "FILE",
            description =
                    "Future rows, with the time, the series and the covariates. Without --horizon, each is forecast.")
    String future = "";

    @Mixin
    PathOptions paths = new PathOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    void run(Session session) throws IOException {
        if (horizon.isEmpty() && ((future.isEmpty() && paths.sum == null) || !step.isEmpty())) {
            throw new InvalidInputException("Say how far to forecast with --horizon, as in --horizon 14d"
                    + (future.isEmpty() ? ", or give the rows with --future FILE." : ", or leave out --step."));
        }
        Destination destination = output.destination();
        destination.check(session, model);
        OpenModel saved = new OpenModel(session.locate(model));
        Horizon.forecaster(saved.model());
        long rows = future.isEmpty()
                ? write(session, saved, destination)
                : InputOptions.withoutFlags("--future", () -> write(session, saved, destination));
        if (!destination.isStandardOutput()) {
            session.progress().note(String.format(Locale.ROOT, "Wrote %,d forecasts to %s", rows, output.path));
        }
    }

    private long write(Session session, OpenModel saved, Destination destination) throws IOException {
        if (paths.areGiven()) {
            return writePaths(session, saved, destination);
        }
        Outputs outputs = output.outputs(saved);
        return future.isEmpty()
                ? new ForecastJob(session, saved, horizon, step, Optional.empty()).write(outputs, destination)
                : withFuture(session, saved, outputs, destination);
    }

    private long writePaths(Session session, OpenModel saved, Destination destination) throws IOException {
        SamplePaths drawn = new SamplePaths(saved.model(), paths.plan(horizon, step, saved.model()), !future.isEmpty());
        Optional<Outputs> outputs = paths.outputs(output, saved);
        PlanningJob job = new PlanningJob(session, saved);
        return job.paths(
                drawn,
                future.isEmpty()
                        ? Optional.empty()
                        : Optional.of(openFuture(session, saved, destination, job.needsSpark(destination.isParquet()))),
                outputs,
                destination);
    }

    private Job openFuture(Session session, OpenModel saved, Destination destination, boolean needsSpark)
            throws IOException {
        destination.check(session, future);
        return saved.adapt(session.open(future, new InputOptions().csv(saved.model()), needsSpark));
    }

    private long withFuture(Session session, OpenModel saved, Outputs outputs, Destination destination)
            throws IOException {
        Job job = openFuture(session, saved, destination, destination.isParquet());
        if (horizon.isEmpty()) {
            return job.predict(saved, outputs, destination);
        }
        return new ForecastJob(
                        session,
                        saved,
                        horizon,
                        step,
                        Optional.of(saved.scorer().encodeRows(job.queries(saved))))
                .write(outputs, destination);
    }
}
