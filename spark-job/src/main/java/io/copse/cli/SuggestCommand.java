package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.job.Destination;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.shared.acquisition.ConfidenceBound;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.Outputs;
import io.copse.partitioning.specialist.suggest.FeatureLimit;
import io.copse.partitioning.specialist.suggest.Suggester;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawValues;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "suggest", description = "Suggest the rows to try next, in search of the highest or lowest label.")
final class SuggestCommand extends SessionCommand {
    @Option(names = "--model", required = true, paramLabel = "DIR", description = "A model of the trials so far.")
    String path = "";

    @Option(names = "--count", paramLabel = "N", description = "How many rows, up to 100. Default: ${DEFAULT-VALUE}.")
    int count = 1;

    @Option(
            names = {"--minimise", "--minimize"},
            description = "Look for a low label.")
    boolean minimise;

    @Option(
            names = {"--maximise", "--maximize"},
            description = "Look for a high label, which is the default.")
    boolean maximise;

    @Option(
            names = "--bounds",
            paramLabel = "NAME=LOW:HIGH",
            description = "The range of a number; repeatable. Default: its range in training.")
    List<String> bounds = new ArrayList<>();

    @Option(
            names = "--choices",
            paramLabel = "NAME=A,B",
            description =
                    "The only values that a feature may take; repeatable. One value holds it fixed. Write a comma within a value as \\,")
    List<String> choices = new ArrayList<>();

    @Option(
            names = "--whole",
            split = ",",
            paramLabel = "NAME",
            description = "Numbers that must be whole. Default: those that were in training.")
    List<String> whole = new ArrayList<>();

    @Option(
            names = "--continuous",
            split = ",",
            paramLabel = "NAME",
            description = "Numbers that need not be whole, though they were in training.")
    List<String> continuous = new ArrayList<>();

    @Option(
            names = "--exclude",
            paramLabel = "FILE",
            description = "Rows never to suggest, such as those already tried.")
    String exclude = "";

    @Option(
            names = "--exploration",
            paramLabel = "K",
            description =
                    "How many standard deviations count in a row's favour; 0 asks for the best prediction. Default: ${DEFAULT-VALUE}.")
    double exploration = Suggester.DEFAULT_EXPLORATION;

    @Option(
            names = "--spacing",
            paramLabel = "SHARE",
            description =
                    "Two rows differ in a choice, or by this share of some number's range. Default: ${DEFAULT-VALUE}.")
    double spacing = Suggester.DEFAULT_SPACING;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Of the search's starting points. Default: ${DEFAULT-VALUE}.")
    long seed;

    @Option(names = "--output", paramLabel = "OUT", description = "A .csv or .csv.gz file. Default: standard output.")
    String output = "-";

    @Option(
            names = "--keep-formulas",
            description = "Write cells such as =1+1 as typed, though a spreadsheet would run them.")
    boolean keepFormulas;

    @Override
    void run(Session session) throws IOException {
        if (minimise && maximise) {
            throw new InvalidInputException("Pass either --minimise or --maximise, and not both.");
        }
        Destination destination = new Destination(output, false, keepFormulas);
        if (destination.isParquet()) {
            throw new InvalidInputException(
                    "--output is '" + output + "', and suggestions are written as CSV. End it in .csv or .csv.gz.");
        }
        destination.check(session, path);
        OpenModel saved = new OpenModel(session.locate(path));
        Model model = saved.model();
        List<String> names = model.features().stream().map(Feature::name).toList();
        Suggester suggester = new Suggester(model, saved::shard, limits(names));
        Points excluded = excluded(session, saved, destination);
        Points rows = session.progress()
                .during(
                        "Searching for a " + (minimise ? "low " : "high ") + saved.label(),
                        () -> suggester.suggest(
                                count, new ConfidenceBound(!minimise, exploration, spacing), excluded, seed));
        Model.Answers answers = model.answer(rows, saved::shard, false);
        Outputs outputs = new OutputOptions().outputs(model);
        CsvFormat format = CsvFormat.standard(names);
        destination.writeCsv(session, format, out -> {
            out.write(format.header(outputs.names().stream()
                            .map(name -> unlike(names, name))
                            .toList())
                    + '\n');
            for (int row = 0; row < rows.count(); row++) {
                List<String> cells = suggester.decode(rows, row).values().stream()
                        .map(value -> String.valueOf(RawValues.level(value)))
                        .toList();
                out.write(format.extend(format.join(cells), outputs.values(answers, row)) + '\n');
            }
        });
        if (rows.count() < count) {
            session.progress()
                    .warn("Suggested " + rows.count() + " of " + count
                            + " rows, as no others are left. Widen --bounds or --choices for more.");
        }
    }

    private List<FeatureLimit> limits(List<String> names) {
        List<FeatureLimit> limits = new ArrayList<>();
        for (String given : bounds) {
            String[] parts = nameAndValue(given, names, "--bounds", "depth=2:12");
            String[] ends = parts[1].split(":", -1);
            String refusal =
                    "--bounds has '" + given + "'; give two numbers with a colon between them, as in depth=2:12.";
            if (ends.length != 2) {
                throw new InvalidInputException(refusal);
            }
            try {
                limits.add(FeatureLimit.bounds(
                        parts[0],
                        new BigDecimal(ends[0].strip()).doubleValue(),
                        new BigDecimal(ends[1].strip()).doubleValue()));
            } catch (NumberFormatException unreadable) {
                throw new InvalidInputException(refusal);
            }
        }
        for (String given : choices) {
            String[] parts = nameAndValue(given, names, "--choices", "loss=squared,absolute");
            limits.add(FeatureLimit.choices(
                    parts[0],
                    Arrays.stream(parts[1].split("(?<!\\\\),", -1))
                            .map(choice -> choice.replace("\\,", ","))
                            .toList()));
        }
        whole.forEach(name -> limits.add(FeatureLimit.whole(name, true)));
        continuous.forEach(name -> limits.add(FeatureLimit.whole(name, false)));
        return limits;
    }

    /** A feature's name may hold an equals sign, and so may a category. */
    private static String[] nameAndValue(String given, List<String> names, String flag, String example) {
        int cut = names.stream()
                .filter(name -> given.startsWith(name + "="))
                .mapToInt(String::length)
                .max()
                .orElse(given.indexOf('='));
        if (cut < 1) {
            throw new InvalidInputException(
                    flag + " has '" + given + "'; start with a feature's name, as in " + example + ".");
        }
        return new String[] {given.substring(0, cut), given.substring(cut + 1)};
    }

    private Points excluded(Session session, OpenModel saved, Destination destination) throws IOException {
        List<double[]> rows = List.of();
        if (!exclude.isEmpty()) {
            if (!session.locate(exclude).exists()) {
                throw new InvalidInputException("There is no file " + session.locate(exclude) + ". Check --exclude.");
            }
            destination.check(session, exclude);
            rows = session.open(exclude, new InputOptions().csv(saved.model()), false)
                    .queries(saved);
        }
        return new Points(
                rows.stream().flatMapToDouble(Arrays::stream).toArray(),
                rows.size(),
                saved.model().features().size());
    }

    /** An output column gives way to a feature of its name. */
    private static String unlike(List<String> features, String name) {
        return features.stream().anyMatch(name::equalsIgnoreCase) ? unlike(features, name + "_") : name;
    }
}
