package io.copse.cli;

import io.copse.cli.input.Field;
import io.copse.cli.job.Job;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.PlanningJob;
import io.copse.cli.job.Session;
import io.copse.cli.output.Targets;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.table.Feature;
import io.copse.planning.Update;
import io.copse.training.LocalModel;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "update",
        description = "Take new or corrected rows into a model of time series, without learning anew.")
final class UpdateCommand extends SessionCommand {
    @Option(
            names = "--model",
            required = true,
            paramLabel = "DIR",
            description = "A model of time series. It is replaced once the updated one is complete.")
    String model = "";

    @Mixin
    InputOptions input = new InputOptions();

    @Option(
            names = "--save-as",
            paramLabel = "DIR",
            description = "Save the updated model here, and leave --model as it is.")
    @Nullable
    String saveAs;

    @Option(names = "--overwrite", description = "Replace a model that is at --save-as.")
    boolean overwrite;

    @Option(names = "--label", paramLabel = "COL", description = "Default: the label that the model was trained on.")
    @Nullable
    String label;

    @Option(
            names = "--handle-invalid",
            paramLabel = "error|skip",
            description = "For rows with an unusable label, weight or value. Default: error.")
    HandleInvalid handleInvalid = HandleInvalid.ERROR;

    @Override
    void run(Session session) throws IOException {
        OpenModel saved = new OpenModel(session.locate(model));
        Update.requirePossible(saved.model());
        Location target = session.locate(saveAs == null ? model : saveAs);
        Targets.requireApart(target, saveAs == null ? "--model" : "--save-as", session.locate(input.path));
        ModelFolder folder = ModelFolder.at(target);
        boolean replaces = saveAs == null || overwrite;
        LocalModel.requireWritable(folder, replaces);

        PlanningJob planning = new PlanningJob(session, saved);
        Job job = saved.adapt(session.open(input.path, input.csv(saved.model()), planning.needsSpark(false)));
        List<Field> fields = planning.updateFields(job, label == null ? saved.label() : label);
        // Unreadable values come first, since skipping rows would not get past them.
        job.table().reading(fields.stream().filter(Field::isPresent).toList());
        for (int at = 0; at < fields.size(); at++) {
            if (at >= saved.model().features().size()
                    || fields.get(at).feature().role() == Feature.Role.SERIES) {
                handleInvalid.check(job.table(), fields.get(at), session.progress());
            }
        }

        session.out().println(planning.update(job, fields, handleInvalid == HandleInvalid.SKIP, folder, replaces));
        session.out().flush();
        session.progress().note("Saved the model in " + target);
    }
}
