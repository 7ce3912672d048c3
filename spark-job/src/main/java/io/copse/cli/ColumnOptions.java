package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.Field;
import io.copse.cli.input.Identifiers;
import io.copse.cli.input.LabelColumns;
import io.copse.cli.input.StackedTable;
import io.copse.cli.input.Table;
import io.copse.cli.job.Job;
import io.copse.cli.job.Session;
import io.copse.cli.progress.Progress;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Feature.Role;
import io.copse.partitioning.table.Hints;
import io.copse.training.Choices;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Which column plays which part in training. */
final class ColumnOptions {
    @Option(
            names = "--label",
            required = true,
            paramLabel = "COL",
            description =
                    "The column to predict. With --time or --expert emulator, several: a,b,c or 'y*' or a Parquet column of vectors.")
    String label = "";

    @Option(
            names = "--task",
            paramLabel = "regression|classification",
            description = "Default: classification for a label of text, and otherwise regression.")
    @Nullable
    LearningTask task;

    @Option(
            names = "--features",
            split = ",",
            paramLabel = "COL",
            description =
                    "Columns, or a Parquet column of vectors. Default: every other column that does not look like an identifier.")
    List<String> features = new ArrayList<>();

    @Option(names = "--exclude", split = ",", paramLabel = "COL", description = "Columns that are not features.")
    List<String> excluded = new ArrayList<>();

    @Option(
            names = "--categorical",
            split = ",",
            paramLabel = "COL",
            description = "Features that are categories although they look like numbers.")
    List<String> categorical = new ArrayList<>();

    @Option(
            names = "--text",
            split = ",",
            paramLabel = "COL",
            description =
                    "Features to read for their words. Default: those that look like text, unless they are --categorical.")
    List<String> text = new ArrayList<>();

    @Option(
            names = "--numeric",
            split = ",",
            paramLabel = "COL",
            description = "Columns that are plain numbers although they look like dates, as 202412 does.")
    List<String> numeric = new ArrayList<>();

    @Option(names = "--weight", paramLabel = "COL", description = "Row weights: twice the weight is half the noise.")
    @Nullable
    String weight;

    @Option(
            names = "--group",
            paramLabel = "COL",
            description = "The subject of a row, so that scores and intervals hold for new subjects. Not a feature.")
    @Nullable
    String group;

    @Option(
            names = "--ordered-by",
            paramLabel = "COL",
            description =
                    "A number or time by which the rows to predict will come later, such as a year. Default: a date or timestamp among the features.")
    @Nullable
    String orderedBy;

    @Option(
            names = "--increasing",
            split = ",",
            paramLabel = "COL",
            description = "Features whose rise never lowers the prediction, or the second class's probability.")
    List<String> increasing = new ArrayList<>();

    @Option(
            names = "--decreasing",
            split = ",",
            paramLabel = "COL",
            description = "Features whose rise never raises the prediction, or the second class's probability.")
    List<String> decreasing = new ArrayList<>();

    @Option(
            names = "--save-rows",
            arity = "1",
            paramLabel = "true|false",
            description = "Whether the model may hold training rows. Default: true.")
    boolean saveRows = true;

    @Option(names = "--time", paramLabel = "COL", description = "The time of a series: a number, date or timestamp.")
    @Nullable
    String time;

    @Option(
            names = "--space",
            split = ",",
            paramLabel = "COL",
            description = "The coordinates of a row's place. Without --time they make a map.")
    List<String> space = new ArrayList<>();

    @Option(
            names = "--series",
            paramLabel = "COL[,COL...]",
            description = "The key that tells many series apart, or several, such as store,item.")
    List<String> series = new ArrayList<>();

    @Option(names = "--node", paramLabel = "COL", description = "The row's node in the network of --edges.")
    @Nullable
    String node;

    @Option(
            names = "--edges",
            paramLabel = "FILE",
            description = "A network's edges, with the columns from, to and perhaps length.")
    @Nullable
    String edges;

    @Option(
            names = "--exposure",
            paramLabel = "COL",
            description = "What a count or an amount is per, such as hours or people.")
    @Nullable
    String exposure;

    /** Those of several labels. */
    private final Set<Integer> labelColumns = new HashSet<>();

    private List<Field> sideBySide = List.of();

    Edges edges(Session session) throws IOException {
        if (edges == null) {
            return Edges.NONE;
        }
        if (!session.locate(edges).exists()) {
            throw new InvalidInputException("There is no file " + edges + ". Check --edges.");
        }
        String file = edges;
        return InputOptions.withoutFlags("--edges", () -> edges(session, file));
    }

    private static Edges edges(Session session, String edges) throws IOException {
        Job job = session.open(edges, new InputOptions().csv(List.of("from", "to")), false);
        int[] columns = Edges.columnsAmong(job.table().names(), edges);
        return Edges.of(
                job.values(IntStream.range(0, columns.length)
                        .mapToObj(at -> field(
                                job.table(),
                                columns[at],
                                at < 2 ? Feature.Type.CATEGORY : Feature.Type.NUMBER,
                                Role.COVARIATE))
                        .toList()),
                edges);
    }

    /** With several labels, gives each its own rows and makes its name the series key, unless the expert takes them side by side. */
    Job arrangeLabels(Job job, String expert) {
        Table table = job.table();
        List<Field> several = LabelColumns.named(table, label);
        if (several.isEmpty()) {
            return job;
        }
        boolean stacks = !Choices.takesLabelsSideBySide(expert);
        if ((stacks && time == null) || !series.isEmpty()) {
            throw new InvalidInputException(
                    "--label names several columns, which needs --time or --expert emulator, and no --series.");
        }
        several.forEach(field -> labelColumns.add(field.column()));
        if (!stacks) {
            if (task == LearningTask.CLASSIFICATION) {
                throw new InvalidInputException("Several labels must be numbers. Leave out --task.");
            }
            sideBySide = several;
            return job;
        }
        series = List.of(Feature.LABEL_NAME);
        return job.stacked(
                new StackedTable(table, several.stream().map(Field::name).toList(), label, false));
    }

    /** Empty unless the expert takes several labels in one row. */
    List<Field> sideBySide() {
        return sideBySide;
    }

    Field label(Table table) {
        if (!sideBySide.isEmpty()) {
            return new Field(sideBySide.get(0).column(), Feature.number(label));
        }
        int column = table.require(label, "--label names");
        boolean classes = task == null ? table.holdsText(column) : task == LearningTask.CLASSIFICATION;
        return field(table, column, classes ? Feature.Type.CATEGORY : Feature.Type.NUMBER, Role.COVARIATE);
    }

    Optional<Field> weight(Table table) {
        return Optional.ofNullable(weight).map(name -> number(table, name, "--weight"));
    }

    Optional<Field> group(Table table) {
        return Optional.ofNullable(group)
                .map(name -> field(table, table.require(name, "--group names"), Feature.Type.CATEGORY, Role.COVARIATE));
    }

    Hints hints(Table table) {
        return new Hints(
                orderedBy == null ? "" : table.names().get(table.require(orderedBy, "--ordered-by names")),
                spelled(table, text, "--text"),
                spelled(table, categorical, "--categorical"),
                new Constraints(
                        spelled(table, increasing, "--increasing"),
                        spelled(table, decreasing, "--decreasing"),
                        saveRows));
    }

    private List<String> spelled(Table table, List<String> names, String flag) {
        return columns(table, names, flag).stream().map(table.names()::get).toList();
    }

    /** The covariates, then the place, then the time, the series, the node and the exposure, as the stage orders them. */
    List<Field> features(Table table, boolean readsText, Progress progress) {
        List<Integer> categories = Stream.concat(
                        columns(table, categorical, "--categorical").stream(), columns(table, text, "--text").stream())
                .toList();
        List<Integer> numbers = columns(table, numeric, "--numeric");
        List<Field> fields = new ArrayList<>();
        for (int column : covariates(table, categories, readsText, progress)) {
            Feature.Type type = categories.contains(column)
                    ? Feature.Type.CATEGORY
                    : numbers.contains(column) ? Feature.Type.NUMBER : table.infer(column);
            fields.add(field(table, column, type, Role.COVARIATE));
        }
        space.forEach(name ->
                fields.add(field(table, table.require(name, "--space names"), Feature.Type.NUMBER, Role.SPACE)));
        if (time != null) {
            int column = table.require(time, "--time names");
            Feature.Type type = numbers.contains(column) ? Feature.Type.NUMBER : table.inferTime(column);
            fields.add(field(table, column, type == Feature.Type.CATEGORY ? Feature.Type.TIMESTAMP : type, Role.TIME));
        }
        keys(table)
                .forEach(name -> fields.add(
                        field(table, table.require(name, "--series names"), Feature.Type.CATEGORY, Role.SERIES)));
        if (node != null) {
            fields.add(field(table, table.require(node, "--node names"), Feature.Type.CATEGORY, Role.NODE));
        }
        if (exposure != null) {
            fields.add(field(table, table.require(exposure, "--exposure names"), Feature.Type.NUMBER, Role.EXPOSURE));
        }
        return fields;
    }

    private List<Integer> covariates(Table table, List<Integer> categories, boolean readsText, Progress progress) {
        Map<Integer, String> taken = new HashMap<>();
        labelColumns.forEach(column -> taken.put(column, "--label"));
        take(taken, table, sideBySide.isEmpty() ? label : null, "--label");
        take(taken, table, weight, "--weight");
        take(taken, table, group, "--group");
        space.forEach(name -> take(taken, table, name, "--space"));
        take(taken, table, time, "--time");
        keys(table).forEach(name -> take(taken, table, name, "--series"));
        take(taken, table, node, "--node");
        take(taken, table, exposure, "--exposure");
        List<Integer> chosen = new ArrayList<>(
                features.isEmpty()
                        ? IntStream.range(0, table.names().size()).boxed().toList()
                        : columns(table, features, "--features"));
        for (int column : features.isEmpty() ? List.<Integer>of() : chosen) {
            // Beside a time, one of several labels is simply not a feature.
            if ("--label".equals(taken.get(column)) && (!sideBySide.isEmpty() || !labelColumns.contains(column))) {
                throw new InvalidInputException(
                        "'" + (sideBySide.isEmpty() ? label : table.names().get(column))
                                + "' is the label, so it cannot be among --features too.");
            }
        }
        List<Integer> hinted = Stream.concat(
                        columns(table, text, "--text").stream(),
                        columns(table, Stream.ofNullable(orderedBy).toList(), "--ordered-by").stream())
                .toList();
        hinted.stream().filter(column -> !chosen.contains(column)).forEach(chosen::add);
        chosen.removeAll(taken.keySet());
        chosen.removeAll(columns(table, excluded, "--exclude"));
        if (features.isEmpty()) {
            List<Integer> unnamed = chosen.stream()
                    .filter(column -> !categories.contains(column) && !hinted.contains(column))
                    .toList();
            for (int column :
                    Identifiers.among(unnamed, table, readsText && time == null && node == null && exposure == null)) {
                chosen.remove(Integer.valueOf(column));
                progress.warn("Column '" + table.names().get(column) + "' looks like an identifier, so it is left out."
                        + " Name it in --features to use it, or in --text to use its words.");
            }
        }
        return chosen;
    }

    /** A comma parts two names, unless a column has it in its own. */
    private List<String> keys(Table table) {
        return series.stream()
                .flatMap(given -> table.find(given).isPresent()
                        ? Stream.of(given)
                        : Stream.of(given.split(",", -1)).map(String::strip))
                .toList();
    }

    private static void take(Map<Integer, String> taken, Table table, @Nullable String name, String flag) {
        String other = name == null ? null : taken.put(table.require(name, flag + " names"), flag);
        if (other != null) {
            throw new InvalidInputException(
                    other.equals(flag)
                            ? flag + " names '" + name + "' twice; name it once."
                            : "Both " + other + " and " + flag + " name '" + name + "'; change one.");
        }
    }

    private static List<Integer> columns(Table table, List<String> names, String flag) {
        return names.stream()
                .flatMap(name -> table.requireAll(name, flag + " names").stream())
                .distinct()
                .toList();
    }

    private static Field number(Table table, String name, String flag) {
        return field(table, table.require(name, flag + " names"), Feature.Type.NUMBER, Role.COVARIATE);
    }

    private static Field field(Table table, int column, Feature.Type type, Role role) {
        return new Field(column, Feature.of(table.names().get(column), type, role));
    }

    enum LearningTask {
        REGRESSION,
        CLASSIFICATION
    }
}
