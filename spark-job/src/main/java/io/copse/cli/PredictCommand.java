package io.copse.cli;

import io.copse.cli.job.Destination;
import io.copse.cli.job.Job;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.partitioning.model.Outputs;
import java.io.IOException;
import java.util.Locale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "predict", description = "Add a prediction, its variance and an interval to each row of a table.")
final class PredictCommand extends SessionCommand {
    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A saved model.")
    String model = "";

    @Mixin
    InputOptions input = new InputOptions();

    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    DecisionOptions decision = new DecisionOptions();

    @Mixin
    ExplainOptions explain = new ExplainOptions();

    @Override
    void run(Session session) throws IOException {
        Destination destination = output.destination();
        destination.check(session, input.path);
        OpenModel saved = new OpenModel(session.locate(model));
        Outputs outputs =
                output.outputs(saved, decision.thresholds(saved, session)).plus(explain.columns(saved.model()));
        Job job = saved.adapt(session.open(input.path, input.csv(saved.model()), destination.isParquet()));
        long rows = job.predict(saved, outputs, destination);
        if (!destination.isStandardOutput()) {
            session.progress().note(String.format(Locale.ROOT, "Wrote %,d predictions to %s", rows, output.path));
        }
    }
}
