package io.copse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.copse.partitioning.format.Release;
import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.HelpCommand;
import picocli.CommandLine.Option;

/** The main class, for {@code scripts/copse} and for spark-submit. */
@Command(
        name = "copse",
        description = "Gaussian-process regression: predictions with error bars that can be trusted.",
        synopsisSubcommandLabel = "COMMAND",
        footer = {"", "Start with 'copse demo'. For a command's options, run 'copse COMMAND --help'."},
        subcommands = {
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
            HelpCommand.class
        })
public final class Copse {
    private static final int HELP_WIDTH = 100;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    @Option(names = "--version", versionHelp = true, description = "Show the version.")
    boolean version;

    private Copse() {}

    public static void main(String[] args) {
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
        CommandLine line = new CommandLine(new Copse())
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
}
