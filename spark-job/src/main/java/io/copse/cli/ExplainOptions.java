package io.copse.cli;

import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs.OutputColumn;
import io.copse.partitioning.model.Players;
import io.copse.partitioning.model.Reason;
import io.copse.partitioning.model.Reasons;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine.Option;

/** The columns that say why a row got its answer. */
final class ExplainOptions {
    @Option(
            names = "--explain",
            description =
                    "Add baseline and each contribution_FEATURE. They sum to the prediction, or to a class's log odds.")
    boolean contributions;

    @Option(
            names = "--explain-class",
            paramLabel = "NAME",
            description = "The class to explain. Default: the second of two, or else the likeliest.")
    String explainedClass = "";

    @Option(names = "--explain-interval", description = "Add noise_share, data_share and unfamiliar_feature.")
    boolean interval;

    @Option(
            names = "--similar-rows",
            description = "Add similar_rows: the three most similar training rows, if the model holds any.")
    boolean similar;

    @Option(
            names = "--explain-prefix",
            paramLabel = "TEXT",
            description = "Put this before the names of those columns.")
    String prefix = "";

    /** The numbers, and then the texts. */
    List<OutputColumn> columns(Model model) {
        List<OutputColumn> columns = new ArrayList<>();
        boolean contributes = contributions || !explainedClass.isEmpty();
        if (!contributes && !interval && !similar) {
            return columns;
        }
        List<String> names = Players.of(model).names();
        int wanted = Reasons.classNamed(explainedClass, model);
        String flag = "--explain-prefix";
        if (contributes) {
            columns.add(new OutputColumn(prefix + "baseline", flag, Reason.contribution(wanted, names.size())));
            // Column names ignore letter case, and features do not.
            Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
            for (int at = 0; at < names.size(); at++) {
                String name = prefix + "contribution_" + names.get(at);
                columns.add(new OutputColumn(
                        taken.add(name) ? name : name + "_" + at, flag, Reason.contribution(wanted, at)));
            }
        }
        if (interval) {
            columns.add(new OutputColumn(prefix + "noise_share", flag, Reason.NOISE_SHARE));
            columns.add(new OutputColumn(prefix + "data_share", flag, Reason.DATA_SHARE));
            columns.add(new OutputColumn(prefix + "unfamiliar_feature", flag, Reason.UNFAMILIAR_FEATURE));
        }
        if (contributes && !model.classes().isEmpty()) {
            columns.add(
                    new OutputColumn(prefix + "explained_class", flag, Reason.explainedClass(wanted, model.classes())));
        }
        if (similar) {
            columns.add(new OutputColumn(prefix + "similar_rows", flag, Reason.SIMILAR_ROWS));
        }
        return columns;
    }
}
