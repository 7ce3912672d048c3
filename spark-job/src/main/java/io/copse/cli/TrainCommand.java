package io.copse.cli;

import io.copse.TrainingSummary;
import io.copse.cli.job.Job;
import io.copse.cli.job.Session;
import io.copse.cli.output.Targets;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.settings.Decision;
import io.copse.training.LocalModel;
import io.copse.training.Training;
import java.io.IOException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(name = "train", description = "Fit a model to a table and save it.")
final class TrainCommand extends FittingCommand {

    @Option(names = "--model", required = true, paramLabel = "DIR", description = "Where to save the model.")
    String model = "";

    @Option(names = "--overwrite", description = "Replace a model that is there.")
    boolean overwrite;

    @Mixin
    DecisionOptions decision = new DecisionOptions();

    @Spec
    void groupFlags(CommandSpec command) {
        FlagGroups.showIn(command);
    }

    @Override
    void run(Session session) throws IOException {
        Decision decided = decision.decision();
        Training training = training(session);
        Location target = session.locate(model);
        Targets.requireApart(target, "--model", session.locate(input.path));
        ModelFolder folder = ModelFolder.at(target);
        LocalModel.requireWritable(folder, overwrite);

        Job job = open(session, false);
        TrainingSummary summary = job.train(training, plan(session, job.table()), decided, folder, overwrite);
        session.out().println(summary);
        session.out().flush();
        decision.tell(summary.classes(), session);
        session.progress().note("Saved the model in " + target);
    }
}
