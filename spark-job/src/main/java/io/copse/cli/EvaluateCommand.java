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
import io.copse.evaluation.Drift;
import io.copse.evaluation.Observer;
import io.copse.evaluation.Review;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.table.Feature;
import io.copse.training.Choices;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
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

    @Option(
            names = "--weight",
            paramLabel = "COL",
            description =
                    "How much each row counts; empty for equally. Default: the weight of training, if the input has it.")
    @Nullable
    String weight;

    @Option(names = "--by", paramLabel = "COL", description = "Also score each segment or period of this column.")
    String by = "";

    @Option(
            names = "--drift-only",
            description = "Only compare the features with those of training, which needs no labels.")
    boolean driftOnly;

    @Mixin
    DecisionOptions decision = new DecisionOptions();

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
        String source = session.locate(input.path).name();
        if (driftOnly) {
            Drift drift = compare(saved, job);
            show(
                    drift.figures(),
                    drift,
                    page,
                    () -> Map.of(
                            "label",
                            name,
                            "input",
                            source,
                            "summary",
                            saved.model().summary().toString(),
                            "figures",
                            drift.figures()),
                    session);
            return;
        }
        Field labels = saved.labelField(table.require(name, "holds the labels (--drift-only needs none)"), name);
        Field weights = weightField(saved, table);
        Field segments = segmentField(saved.model(), table);
        List<Field> last = List.of(weights, segments, labels);
        // Unreadable values come first, since skipping rows would not get past them.
        table.reading(
                Stream.concat(saved.fieldsIn(table).stream(), last.stream().filter(Field::isPresent))
                        .toList());
        handleInvalid.check(table, labels, session.progress());

        Model fitted = saved.model();
        Review.Request request =
                new Review.Request(intervalLevel, decision.thresholds(saved, session), weights.name(), segments.name());
        Review evaluation = job.evaluate(saved, last, request);
        checkCounts(evaluation, new Observer(fitted, request), table, labels, session);
        show(
                evaluation.figures(),
                evaluation,
                page,
                () -> evaluation.reportData(name, source, fitted, saved::shard),
                session);
    }

    private Drift compare(OpenModel saved, Job job) throws IOException {
        if (!by.isEmpty() || decision.decision().isStated()) {
            throw new InvalidInputException("--drift-only scores nothing. Leave out --by, --threshold and --costs.");
        }
        job.table().reading(saved.fieldsIn(job.table()));
        return job.drift(saved, weightField(saved, job.table()));
    }

    private void show(
            Map<String, Object> figures,
            Object text,
            @Nullable ReportFile page,
            Supplier<Map<String, Object>> data,
            Session session)
            throws IOException {
        session.out().println(json ? new ObjectMapper().writeValueAsString(figures) : text);
        session.out().flush();
        if (page != null) {
            page.write(Report.page(data.get()));
            session.progress().note("Wrote the report to " + page.location());
        }
    }

    private Field weightField(OpenModel saved, Table table) {
        String name = weight != null ? weight : saved.weight();
        return name.isEmpty() || (weight == null && table.find(name).isEmpty())
                ? Field.absent(Feature.number(""))
                : new Field(table.require(name, "--weight names"), Feature.number(name));
    }

    /** A feature is read as it was in training, so that codes stay categories. */
    private Field segmentField(Model fitted, Table table) {
        if (by.isEmpty()) {
            return Field.absent(Feature.number(""));
        }
        int column = table.require(by, "--by names");
        String name = table.names().get(column);
        Feature.Type type = fitted.features().stream()
                .filter(feature -> feature.name().equalsIgnoreCase(name))
                .map(Feature::type)
                .findFirst()
                .orElseGet(() -> table.infer(column));
        return new Field(column, Feature.of(name, type, Feature.Role.COVARIATE));
    }

    private void checkCounts(Review evaluation, Observer observer, Table table, Field labels, Session session) {
        if (evaluation.unlabelled() > 0) {
            String rows = String.format(Locale.ROOT, "%,d of its rows", evaluation.unlabelled());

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
