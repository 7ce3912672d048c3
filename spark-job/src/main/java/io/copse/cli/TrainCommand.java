package io.copse.cli;

import io.copse.TrainingSummary;
import io.copse.cli.input.Field;
import io.copse.cli.input.Table;
import io.copse.cli.job.Job;
import io.copse.cli.job.Session;
import io.copse.cli.job.TrainingPlan;
import io.copse.cli.output.Targets;
import io.copse.kernels.linalg.Backends;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.training.Choices;
import io.copse.training.LocalModel;
import io.copse.training.Training;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "train", description = "Fit a model to a table and save it.")
final class TrainCommand extends SessionCommand {
    @Mixin
    InputOptions input = new InputOptions();

    @Option(names = "--model", required = true, paramLabel = "DIR", description = "Where to save the model.")
    String model = "";

    @Option(names = "--overwrite", description = "Replace a model that is there.")
    boolean overwrite;

    @Mixin
    ColumnOptions columns = new ColumnOptions();

    @Option(
            names = "--handle-invalid",
            paramLabel = "error|skip",
            description = "For rows with an unusable label, weight or value. Default: error.")
    HandleInvalid handleInvalid = HandleInvalid.ERROR;

    @Mixin
    ExpertOptions expert = new ExpertOptions();

    @Override
    void run(Session session) throws IOException {
        // Reading the input leaves a core free.
        Training.preload();
        Training training = new Training(expert.settings().withEdges(columns.edges(session)));
        Location target = session.locate(model);
        Targets.requireApart(target, "--model", session.locate(input.path));
        ModelFolder folder = ModelFolder.at(target);
        LocalModel.requireWritable(folder, overwrite);

        Job job = columns.arrangeLabels(
                session.open(input.path, input.csv(List.of(columns.label.split(",", -1))), false),
                expert.settings().expert());
        Table table = job.table();
        Field label = columns.label(table);

        TrainingPlan plan = new TrainingPlan(
                columns.features(table, Choices.readsText(expert.settings()), session.progress()),
                label,
                columns.weight(table),
                columns.group(table),
                handleInvalid == HandleInvalid.SKIP,
                columns.sideBySide(),
                columns.hints(table));
        // Unreadable values come first, since skipping rows would not get past them.
        table.reading(plan.fields());
        plan.required().forEach(field -> handleInvalid.check(table, field, session.progress()));

        Backends.fallback().ifPresent(session.progress()::warn);
        TrainingSummary summary = job.train(training, plan, folder, overwrite);
        session.out().println(summary);
        session.out().flush();
        session.progress().note("Saved the model in " + target);
    }
}
