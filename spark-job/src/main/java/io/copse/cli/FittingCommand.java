package io.copse.cli;

import io.copse.cli.input.Field;
import io.copse.cli.input.Table;
import io.copse.cli.job.Job;
import io.copse.cli.job.Session;
import io.copse.cli.job.TrainingPlan;
import io.copse.kernels.linalg.Backends;
import io.copse.training.Choices;
import io.copse.training.Training;
import java.io.IOException;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What the commands that fit share: the input, the parts that its columns play, and the expert. */
abstract class FittingCommand extends SessionCommand {
    @Mixin
    InputOptions input = new InputOptions();

    @Mixin
    ColumnOptions columns = new ColumnOptions();

    @Option(
            names = "--handle-invalid",
            paramLabel = "error|skip",
            description = "For rows with an unusable label, weight or value. Default: error.")
    HandleInvalid handleInvalid = HandleInvalid.ERROR;

    @Mixin
    ExpertOptions expert = new ExpertOptions();

    Training training(Session session) throws IOException {
        // Reading the input leaves a core free.
        Training.preload();
        return new Training(expert.settings().withEdges(columns.edges(session)));
    }

    Job open(Session session, boolean needsSpark) throws IOException {
        return columns.arrangeLabels(
                session.open(input.path, input.csv(List.of(columns.label.split(",", -1))), needsSpark),
                expert.settings().expert());
    }

    TrainingPlan plan(Session session, Table table) {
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
        return plan;
    }
}
