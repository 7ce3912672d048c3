package io.copse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.copse.kernels.data.Parallel;
import io.copse.partitioning.format.Json;
import io.copse.partitioning.format.Release;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Option;

/** The main class, for {@code scripts/copse} and for spark-submit. */
@Command(
        name = "copse",
        description = "Gaussian-process regression: predictions with error bars that can be trusted.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Start with 'copse demo'. For a command's options, run 'copse COMMAND --help'."})
public final class Copse {
    private static final int HELP_WIDTH = 100;
    private static final List<Class<?>> COMMANDS = List.of(
            TrainCommand.class,
            PredictCommand.class,
            AverageCommand.class,
            ForecastCommand.class,
            BacktestCommand.class,
            UpdateCommand.class,
            AnomaliesCommand.class,
            SuggestCommand.class,
            EvaluateCommand.class,
            ChangepointsCommand.class,
            CoTrainCommand.class,
            InspectCommand.class,
            DemoCommand.class,
            HelpCommand.class);

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    private Copse() {}

    public static void main(String[] args) {
        // Nearly every command reads or writes a model, and parsing the arguments leaves a core free.
        Parallel.inBackground(Json::preload);
        // Or picocli would open every jar of Spark's in search of Groovy.
        System.setProperty("picocli.disable.closures", "true");
        // Not System.out, which would hide a full disk or a closed pipe.
        PrintWriter out = new PrintWriter(
                new BufferedWriter(new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8)));
        PrintWriter err = new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true);
        MemoryShortage.endProcessOnIt(err);
        int code = run(args, out, err);
        // YARN takes any call of exit, even with 0, for a failure.
        if (code != 0) {
            System.exit(code);
        }
    }

    /** Returns the exit code: 0 for success, 2 for something the user can mend, 1 for any other failure. */
    static int run(String[] args, PrintWriter out, PrintWriter err) {
        CommandLine line = commandLine(args)
                .setOut(out)
                .setErr(err)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setUsageHelpWidth(HELP_WIDTH)
                .setParameterExceptionHandler((mistake, given) -> Failures.reportUsage(mistake, given, err));
        line.getCommandSpec().versionProvider(() -> new String[] {"Copse " + Release.version()});
        try {
            return line.execute(JobFile.expand(args, line));
        } catch (RuntimeException failure) {
            return Failures.report(failure, false, err);
        } finally {
            out.flush();
            err.flush();
        }
    }

    /** With only the commands that these arguments can reach, since picocli takes a tenth of a second to build them all. */
    static CommandLine commandLine(String... args) {
        CommandLine line = new CommandLine(new Copse());
        needed(args).forEach(line::addSubcommand);
        return line;
    }

    private static List<Class<?>> needed(String[] args) {
        if (List.of(args).equals(List.of("--version"))) {
            return List.of();
        }
        // A job file is checked against the options of every command.
        if (args.length > 0 && JobFile.fileNamedIn(args).isEmpty()) {
            for (Class<?> command : COMMANDS) {
                if (command != HelpCommand.class
                        && command.getAnnotation(Command.class).name().equals(args[0])) {
                    return List.of(command);
                }
            }
        }
        return COMMANDS;
    }
}
