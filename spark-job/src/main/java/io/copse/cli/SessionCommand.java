package io.copse.cli;

import io.copse.cli.job.Session;
import io.copse.cli.progress.Progress;
import io.copse.kernels.linalg.Backends;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What all commands share: where they run, how much they say, and how they fail. */
@Command(sortOptions = false, abbreviateSynopsis = true, requiredOptionMarker = '*')
abstract class SessionCommand implements Callable<Integer> {
    private static final int LISTED_LAST = 100;
    private static final String LOG_SETTINGS = "log4j2.configurationFile";

    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it.
    CommandSpec spec;

    @Option(
            names = "--master",
            order = LISTED_LAST,
            paramLabel = "URL",
            description = "Run on Spark: local[4], spark://HOST:7077 or local-cluster[2,1,2048]."
                    + " Default: this machine's cores, and no Spark at all for a small local CSV file.")
    @Nullable
    String master;

    @Option(
            names = "--conf",
            order = LISTED_LAST,
            paramLabel = "KEY=VALUE",
            description = "A Spark setting; repeatable.")
    Map<String, String> sparkSettings = new LinkedHashMap<>();

    /** {@link JobFile} reads it before the arguments are parsed. */
    @Option(
            names = "--config",
            order = LISTED_LAST,
            paramLabel = "FILE",
            description = "Read options from a file of 'option = value' lines.")
    @Nullable
    String jobFile;

    @Option(names = "--quiet", order = LISTED_LAST, description = "Show no progress.")
    boolean quiet;

    @Option(
            names = "--verbose",
            order = LISTED_LAST,
            description = "Show Spark's log, stack traces, and how long each phase of a fit takes.")
    boolean verbose;

    @Option(
            names = {"-h", "--help"},
            order = LISTED_LAST,
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    abstract void run(Session session) throws IOException;

    @Override
    public Integer call() {
        chooseLogSettings();
        PrintWriter out = spec.commandLine().getOut();
        PrintWriter err = spec.commandLine().getErr();
        try (PhaseLog unused = verbose ? new PhaseLog(err) : null;
                Progress progress = Progress.start(err, style());
                Session session = new Session(master, sparkSettings, verbose, out, progress)) {
            run(session);
            if (out.checkError()) {
                throw new IOException("Could not write to standard output.");
            }
            return 0;
        } catch (Exception | OutOfMemoryError failure) {
            // Spark throws checked exceptions without declaring them.
            return Failures.report(failure, verbose, err);
        }
    }

    private Progress.Style style() {
        if (quiet) {
            return Progress.Style.QUIET;
        }
        return Ansi.AUTO.enabled() && !verbose ? Progress.Style.TERMINAL : Progress.Style.LOG;
    }

    /** Under spark-submit the log has started already, and the session sets its level instead. */
    private void chooseLogSettings() {
        if (System.getProperty(LOG_SETTINGS) == null) {
            System.setProperty(LOG_SETTINGS, "classpath:io/copse/cli/log4j2.properties");
            System.setProperty(Backends.UNANNOUNCED, String.valueOf(!verbose));
        }
        if (verbose) {
            System.setProperty("copse.log.level", "info");
            System.setProperty("copse.log.limited", "trace");
        }
    }
}
