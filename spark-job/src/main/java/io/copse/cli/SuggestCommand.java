package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvFormat;
import io.copse.cli.job.Destination;
import io.copse.cli.job.OpenModel;
import io.copse.cli.job.Session;
import io.copse.partitioning.table.ConstantSums;
import io.copse.partitioning.table.RawValues;
import io.copse.scorer.Prediction;
import io.copse.scorer.Scorer;
import io.copse.scorer.Search;
import io.copse.scorer.Suggestion;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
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
            names = "--constraint",
            paramLabel = "LINEAR",
            description =
                    "Such as '2*a + b <= 100', with =, <= or >=; repeatable. Default: a sum that was constant in training stays so.")
    List<String> constraints = new ArrayList<>();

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
    double exploration = Search.DEFAULT_EXPLORATION;

    @Option(
            names = "--spacing",
            paramLabel = "SHARE",
            description =
                    "Two rows differ in a choice, or by this share of some number's range. Default: ${DEFAULT-VALUE}.")
    double spacing = Search.DEFAULT_SPACING;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "Of the search's starting points. Default: ${DEFAULT-VALUE}.")
    long seed;

    @Mixin
    CsvOutputOptions output = new CsvOutputOptions();

    @Override
    void run(Session session) throws IOException {
        if (minimise && maximise) {
            throw new InvalidInputException("Pass either --minimise or --maximise, and not both.");
        }
        Destination destination = output.destination("suggestions");
        destination.check(session, path);
        OpenModel saved = new OpenModel(session.locate(path));
        Scorer scorer = saved.scorer();
        List<String> names = scorer.featureNames();
        Search search = search(names).excluding(excluded(session, saved, destination));
        List<Suggestion> rows = session.progress()
                .during(
                        "Searching for a " + (minimise ? "low " : "high ") + saved.label(),
                        () -> scorer.suggest(count, search));
        for (ConstantSums.ConstantSum sum :
                ConstantSums.in(saved.model().reading(), saved.model().features())) {
            session.progress()
                    .note("Every training row has " + sum
                            + ". So do the suggestions, unless a --constraint is on this sum.");
        }
        OutputOptions usual = new OutputOptions();
        CsvFormat format = CsvFormat.standard(names);
        destination.writeCsv(session, format, out -> {
            out.write(format.header(Stream.of(usual.prediction, usual.variance, usual.lower, usual.upper)
                            .map(name -> unlike(names, name))
                            .toList())
                    + '\n');
            for (Suggestion row : rows) {
                List<String> cells = row.row().values().stream()
                        .map(value -> String.valueOf(RawValues.level(value)))
                        .toList();
                Prediction label = row.prediction();
                double[] outputs = {
                    label.mean(), label.variance(), label.lower(usual.intervalLevel), label.upper(usual.intervalLevel)
                };
                out.write(format.extend(format.join(cells), outputs) + '\n');
            }
        });
        if (rows.size() < count) {
            session.progress()
                    .warn("Suggested " + rows.size() + " of " + count
                            + " rows, as no others are left. Widen --bounds or --choices for more.");
        }
    }

    private Search search(List<String> names) {
        Search search = (minimise ? Search.minimise() : Search.maximise())
                .exploration(exploration)
                .spacing(spacing)
                .seed(seed);
        for (String given : bounds) {
            String[] parts = nameAndValue(given, names, "--bounds", "depth=2:12");
            String[] ends = parts[1].split(":", -1);
            String refusal =
                    "--bounds has '" + given + "'; give two numbers with a colon between them, as in depth=2:12.";
            if (ends.length != 2) {
                throw new InvalidInputException(refusal);
            }
            try {
                search = search.bounds(
                        parts[0],
                        new BigDecimal(ends[0].strip()).doubleValue(),
                        new BigDecimal(ends[1].strip()).doubleValue());
            } catch (NumberFormatException unreadable) {
                throw new InvalidInputException(refusal);
            }
        }
        for (String given : choices) {
            String[] parts = nameAndValue(given, names, "--choices", "loss=squared,absolute");
            search = search.choices(
                    parts[0],
                    Arrays.stream(parts[1].split("(?<!\\\\),", -1))
                            .map(choice -> choice.replace("\\,", ","))
                            .toArray());
        }
        for (String linear : constraints) {
            search = search.constraint(linear);
        }
        for (String name : whole) {
            search = search.whole(name);
        }
        for (String name : continuous) {
            search = search.continuous(name);
        }
        return search;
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

    private List<? extends Map<String, ?>> excluded(Session session, OpenModel saved, Destination destination)
            throws IOException {
        if (exclude.isEmpty()) {
            return List.of();
        }
        if (!session.locate(exclude).exists()) {
            throw new InvalidInputException("There is no file " + session.locate(exclude) + ". Check --exclude.");
        }
        destination.check(session, exclude);
        return InputOptions.withoutFlags(
                "--exclude",
                () -> session.open(exclude, new InputOptions().csv(saved.model()), false)
                        .queries(saved));
    }

    /** An output column gives way to a feature of its name. */
    private static String unlike(List<String> features, String name) {
        return features.stream().anyMatch(name::equalsIgnoreCase) ? unlike(features, name + "_") : name;
    }
}
