package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.Destination;
import io.copse.cli.job.ForecastJob;
import io.copse.cli.job.Job;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.series.Horizon;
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
    OutputOptions output = new OutputOptions();

    @Override
    void run(Session session) throws IOException {
        if (horizon.isEmpty() && (future.isEmpty() || !step.isEmpty())) {
            throw new InvalidInputException("Say how far to forecast with --horizon, as in --horizon 14d"
                    + (future.isEmpty() ? ", or give the rows with --future FILE." : ", or leave out --step."));
        }
        Destination destination = output.destination();
        destination.check(session, model);
        OpenModel saved = new OpenModel(session.locate(model));
        Horizon.forecaster(saved.model());
        Outputs outputs = output.outputs(saved);
        long rows = future.isEmpty()
                ? new ForecastJob(session, saved, horizon, step, Optional.empty()).write(outputs, destination)
                : InputOptions.withoutFlags("--future", () -> withFuture(session, saved, outputs, destination));
        if (!destination.isStandardOutput()) {
            session.progress().note(String.format(Locale.ROOT, "Wrote %,d forecasts to %s", rows, output.path));
        }
    }

    private long withFuture(Session session, OpenModel saved, Outputs outputs, Destination destination)
            throws IOException {
        destination.check(session, future);
        Job job = saved.adapt(session.open(future, new InputOptions().csv(saved.model()), destination.isParquet()));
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
