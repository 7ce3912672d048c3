package io.copse.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.InvalidInputException;
import io.copse.cli.input.Field;
import io.copse.cli.input.Table;
import io.copse.cli.job.Job;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.cli.report.Report;
import io.copse.cli.report.ReportFile;
import io.copse.evaluation.ClassEvaluation;
import io.copse.evaluation.Evaluation;
import io.copse.evaluation.Observer;
import io.copse.evaluation.Scorecard;
import io.copse.partitioning.model.Model;
import io.copse.training.Choices;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "evaluate", description = "Score a model on rows whose labels are known.")
final class EvaluateCommand extends SessionCommand {
    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A saved model.")
    String model = "";

    @Mixin
    InputOptions input = new InputOptions();

    @Option(names = "--label", paramLabel = "COL", description = "Default: the label that the model was trained on.")
    @Nullable
    String label;

    @Option(names = "--json", description = "Print the scores as one JSON object.")
    boolean json;

    @Option(names = "--report", paramLabel = "FILE", description = "Also write a web page with charts.")
    @Nullable
    String report;

    @Option(names = "--interval-level", paramLabel = "P", description = "For coverage. Default: ${DEFAULT-VALUE}.")
    double intervalLevel = Choices.INTERVAL_LEVEL;

    @Option(
            names = "--handle-invalid",
            paramLabel = "error|skip",
            description = "For rows without a usable label. Default: error.")
    HandleInvalid handleInvalid = HandleInvalid.ERROR;

    @Override
    void run(Session session) throws IOException {
        OutputOptions.probability("--interval-level", intervalLevel);
        ReportFile page =
                report == null ? null : ReportFile.checked(session.locate(report), session.locate(input.path));
        OpenModel saved = new OpenModel(session.locate(model));
        Job job = saved.adapt(session.open(input.path, input.csv(saved.model()), false));
        Table table = job.table();
        String name = label != null ? label : saved.label();
        Field labels = saved.labelField(table.require(name, "holds the labels"), name);
        // Unreadable values come first, since skipping rows would not get past them.
        table.reading(
                Stream.concat(saved.fieldsIn(table).stream(), Stream.of(labels)).toList());
        handleInvalid.check(table, labels, session.progress());

        Model fitted = saved.model();
        String source = session.locate(input.path).name();
        List<String> classes = fitted.classes();
        int features = fitted.width();
        double[] thresholds = saved.thresholds();
        Scorecard<?> evaluation = classes.isEmpty()
                ? job.evaluate(saved, labels, Evaluation.blankFor(fitted, saved::shard, intervalLevel))
                : job.<ClassEvaluation>evaluate(
                        saved, labels, () -> new ClassEvaluation(classes, features, thresholds));
        checkCounts(evaluation, fitted, table, labels, session);
        session.out().println(json ? new ObjectMapper().writeValueAsString(evaluation.figures()) : evaluation);
        session.out().flush();
        if (page != null) {
            page.write(Report.page(evaluation.reportData(name, source, fitted, saved::shard)));
            session.progress().note("Wrote the report to " + page.location());
        }
    }

    private void checkCounts(Scorecard<?> evaluation, Model fitted, Table table, Field labels, Session session) {
        if (evaluation.unlabelled() > 0) {
            String rows = String.format(Locale.ROOT, "%,d of its rows", evaluation.unlabelled());
            Observer observer = new Observer(fitted);
            Optional<String> unseen = labels.feature().isCategory()
                    ? table.firstValue(labels, value -> Double.isNaN(observer.label(value)))
                    : Optional.empty();
            if (unseen.isPresent()) {
                handleInvalid.report(
                        "Column '" + labels.name() + "' of " + table
                                + " has a class that training did not see, such as " + unseen.get() + ", or none, in "
                                + rows + ".",
                        " Train on that class too, ",
                        " The model cannot be right about them, and the scores leave them out.",
                        session.progress());
            } else if (handleInvalid == HandleInvalid.ERROR) {
                throw HandleInvalid.refusal(table, labels, rows);
            } else {
                session.progress().warn(table + " has no usable label in " + rows + ", which were skipped.");
            }
        }
        if (evaluation.rows() == 0) {
            throw new InvalidInputException(table + " has no row with a label, so there is nothing to score.");
        }
    }
}
