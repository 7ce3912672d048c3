package io.copse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.TextSource;
import io.copse.cli.job.Session;
import io.copse.cli.output.Draft;
import io.copse.cli.report.ReportFile;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.format.ModelEvidence;
import io.copse.partitioning.format.ModelFolder;
import io.copse.training.LocalModel;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the other commands on examples/diamonds.csv.gz, which is built into the jar, and shows each as it goes. */
@Command(name = "demo", description = "Predict the prices of diamonds, and write a report to look at.")
final class DemoCommand extends SessionCommand {
    private static final String TABLE = "diamonds.csv.gz";
    private static final int HOLD_OUT_EVERY = 5;
    private static final int ROWS_SHOWN = 6;
    private static final int LARGEST_FILE = 16 << 20;

    @Option(names = "--folder", paramLabel = "DIR", description = "Where to put the files. Default: a temporary one.")
    @Nullable
    Path folder;

    @Override
    void run(Session session) throws IOException {
        Path home = (folder != null ? folder : Files.createTempDirectory("copse-demo-"))
                .toAbsolutePath()
                .normalize();
        prepare(home);
        PrintWriter out = session.out();
        out.println("Predicting the price of a diamond from its size and grades (ggplot2's diamonds table).");
        out.println("Every fifth row is held out of training. The files are in " + home);
        run(session, home, new TrainCommand(), "--input ./train.csv --label price --model ./model --overwrite");
        run(session, home, new EvaluateCommand(), "--model ./model --input ./test.csv --report ./report.html");
        run(session, home, new PredictCommand(), "--model ./model --input ./test.csv --output ./predictions.csv");
        showSome(Files.readAllLines(home.resolve("predictions.csv"), UTF_8), out);
        out.println();
        out.println(
                "Open the report in a browser: " + home.resolve("report.html").toUri());
    }

    /** Splits the table into its two files, unless any of the demo's files would replace one of the user's. */
    private static void prepare(Path home) throws IOException {
        List<String> train = new ArrayList<>();
        List<String> test = new ArrayList<>();
        InputStream table = Objects.requireNonNull(DemoCommand.class.getResourceAsStream(TABLE), TABLE);
        try (TextSource lines = new TextSource(table, TABLE, CsvOptions.DETECT)) {
            String header = Objects.requireNonNull(lines.next());
            train.add(header);
            test.add(header);
            int row = 1;
            for (String line = lines.next(); line != null; line = lines.next(), row++) {
                (row % HOLD_OUT_EVERY == 0 ? test : train).add(line);
            }
        }
        Location place = new LocalLocation(home.toString());
        requireOwn(place.child("train.csv"), train, String::equals);
        requireOwn(place.child("test.csv"), test, String::equals);
        requireOwn(place.child("predictions.csv"), test, (found, row) -> found.startsWith(row + ","));
        ReportFile.checked(place.child("report.html"), place.child("test.csv"));
        LocalModel.requireWritable(ModelFolder.at(place.child("model")), true);
        Draft.writeText(place.child("train.csv"), out -> out.write(String.join("\n", train) + "\n"));
        Draft.writeText(place.child("test.csv"), out -> out.write(String.join("\n", test) + "\n"));
    }

    private static void requireOwn(Location file, List<String> rows, BiPredicate<String, String> fits)
            throws IOException {
        ModelEvidence.requireOutsideModels(file);
        if (!file.exists()) {
            return;
        }
        List<String> found =
                file.isPlainFile() ? file.beginning(LARGEST_FILE).lines().toList() : List.of();
        if (found.size() != rows.size()
                || !IntStream.range(0, rows.size()).allMatch(row -> fits.test(found.get(row), rows.get(row)))) {
            throw new InvalidInputException(
                    file + " is not from an earlier demo, and would be lost. Move it, or choose another --folder.");
        }
    }

    private static void run(Session session, Path home, SessionCommand command, String arguments) throws IOException {
        CommandLine line = new CommandLine(command);
        session.out().printf("%n$ copse %s %s%n", line.getCommandName(), arguments.replace("./", ""));
        session.out().flush();
        line.parseArgs(Stream.of(arguments.split(" "))
                .map(word -> word.startsWith("./") ? onDisk(home.resolve(word).normalize()) : word)
                .toArray(String[]::new));
        command.run(session);
    }

    /** Under spark-submit, a path without a scheme might be taken for one on HDFS. */
    private static String onDisk(Path path) {
        return Session.isSubmitted() ? new LocalLocation(path.toString()).address() : path.toString();
    }

    private static void showSome(List<String> lines, PrintWriter out) {
        List<String> names = List.of(lines.get(0).split(","));
        String layout = "%5s  %-9s  %-5s  %-7s  %6s  %10s  %s%n";
        out.printf(layout, "carat", "cut", "color", "clarity", "price", "prediction", "95% interval");
        for (int shown = 1; shown <= ROWS_SHOWN; shown++) {
            List<String> cells =
                    List.of(lines.get(shown * lines.size() / (ROWS_SHOWN + 1)).split(","));
            UnaryOperator<String> cell = name -> cells.get(names.indexOf(name));
            UnaryOperator<String> dollars =
                    name -> String.format(Locale.ROOT, "%,.0f", Double.valueOf(cell.apply(name)));
            out.printf(
                    layout,
                    cell.apply("carat"),
                    cell.apply("cut"),
                    cell.apply("color"),
                    cell.apply("clarity"),
                    dollars.apply("price"),
                    dollars.apply("prediction"),
                    dollars.apply("lower") + " to " + dollars.apply("upper"));
        }
    }
}
