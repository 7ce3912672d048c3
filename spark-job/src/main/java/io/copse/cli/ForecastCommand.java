package io.copse.cli;

import io.copse.cli.job.Destination;
import io.copse.cli.job.ForecastJob;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "forecast", description = "Predict each time series beyond its last row.")
final class ForecastCommand extends SessionCommand {
    @Option(
            names = "--model",
            required = true,
            paramLabel = "DIR",
            description = "A model trained with --expert kalman or leg, and no covariates.")
    String model = "";

    @Option(
            names = "--horizon",
            required = true,
            paramLabel = "LENGTH",
            description = "How far to go, such as 36h, 14d or 4y; a plain number if the time column is one.")
    String horizon = "";

    @Option(
            names = "--step",
            paramLabel = "LENGTH",
            description = "The time between forecasts. Default: each series' usual gap.")
    String step = "";

    @Mixin
    OutputOptions output = new OutputOptions();

    @Override
    void run(Session session) throws IOException {
        Destination destination = output.destination();
        destination.check(session, model);
        OpenModel saved = new OpenModel(session.locate(model));
        long rows = new ForecastJob(session, saved, horizon, step).write(output.outputs(saved.model()), destination);
        if (!destination.isStandardOutput()) {
            session.progress().note(String.format(Locale.ROOT, "Wrote %,d forecasts to %s", rows, output.path));
        }
    }
}
