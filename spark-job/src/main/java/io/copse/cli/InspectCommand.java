package io.copse.cli;

import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Feature;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "inspect", description = "Check a saved model, and print its summary and features.")
final class InspectCommand extends SessionCommand {
    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A saved model.")
    String path = "";

    @Override
    void run(Session session) throws IOException {
        OpenModel saved = new OpenModel(session.locate(path));
        saved.verifyShards();
        Model model = saved.model();
        List<Feature> features = model.features();
        PrintWriter out = session.out();
        out.println("Label: " + saved.label());
        out.println(model.summary());
        out.println();
        out.println("Importance  Feature");
        IntStream.range(0, features.size())
                .boxed()
                .sorted(Comparator.comparingDouble(index -> -model.importances()[index]))
                .forEach(index -> out.printf(
                        Locale.ROOT,
                        "%9.1f%%  %s%n",
                        100 * model.importances()[index],
                        describe(features.get(index), model.condenser().isText(index))));
    }

    private static String describe(Feature feature, boolean text) {
        String type = text
                ? "text"
                : feature.isCategory()
                        ? "categories: " + feature.levels().size()
                        : feature.type().name();
        String role = feature.role() == Feature.Role.COVARIATE ? "" : "the " + feature.role() + "; ";
        return feature.name() + " (" + (role + type).toLowerCase(Locale.ROOT) + ")";
    }
}
