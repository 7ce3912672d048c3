package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Bounds;
import io.copse.partitioning.settings.Edges;
import io.copse.partitioning.settings.Limits;
import io.copse.partitioning.settings.Premises;
import io.copse.partitioning.settings.Settings;
import io.copse.training.Choices;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Help;
import picocli.CommandLine.Help.TextTable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.UsageMessageSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** How to fit: the stage's params of the same names, with the same defaults. */
final class ExpertOptions {
    private static final Settings DEFAULTS = Choices.DEFAULTS;
    private static final int NAME_WIDTH = 21;

    @Option(
            names = "--expert",
            paramLabel = "NAME",
            description = "Default: ${DEFAULT-VALUE}, which suits most tables. The others are listed below.")
    String expert = DEFAULTS.expert();

    @Option(names = "--kernel", paramLabel = "TEXT", description = "The covariance, in text form. Default: chosen.")
    String kernel = DEFAULTS.kernel();

    @Option(
            names = "--expert-option",
            paramLabel = "KEY=VALUE",
            description = "A choice of one expert's, as listed below; repeatable.")
    Map<String, String> options = new TreeMap<>();

    @Option(names = "--max-expert-rows", paramLabel = "N", description = "The most rows in a cell. Default: chosen.")
    int maxExpertRows = DEFAULTS.maxExpertRows();

    @Option(
            names = "--correlation-degree",
            paramLabel = "N",
            description = "How far cells overlap; 1 is not at all. Default: chosen.")
    int correlationDegree = DEFAULTS.correlationDegree();

    @Option(
            names = "--fusion",
            paramLabel = "NAME",
            completionCandidates = Fusions.class,
            description = "How experts are combined: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    String fusion = DEFAULTS.fusion();

    @Option(
            names = "--calibrate",
            arity = "0..1",
            paramLabel = "true|false",
            fallbackValue = "true",
            description = "Fit the error bars to leave-one-out errors. Default: ${DEFAULT-VALUE}.")
    boolean calibrate = DEFAULTS.calibrate();

    @Option(
            names = "--likelihood",
            paramLabel = "NAME",
            completionCandidates = Likelihoods.class,
            description =
                    "The label's distribution about the prediction: ${COMPLETION-CANDIDATES}. Default: ${DEFAULT-VALUE}.")
    String likelihood = DEFAULTS.likelihood();

    @Option(
            names = "--bounds",
            paramLabel = "LOW,HIGH",
            description = "What the label cannot go beyond, such as 0,100. An empty side is open.")
    String bounds = "";

    @Option(
            names = "--time-zone",
            paramLabel = "ZONE",
            description =
                    "The wall clock that series follow, such as Europe/Berlin. Default: from the offsets of --time.")
    String timeZone = "";

    @Option(
            names = "--holidays",
            paramLabel = "COUNTRY",
            description = "The public holidays that series keep, such as DE or US-NY.")
    String holidays = "";

    @Option(names = "--seed", paramLabel = "N", description = "The same rows and seed give the same model.")
    long seed = DEFAULTS.seed();

    @Option(
            names = "--time-limit",
            paramLabel = "SECONDS",
            description =
                    "Fit the best model that takes about this long. It then depends on the machine's speed. Default: none.")
    double timeLimit = DEFAULTS.timeLimit();

    /** Lists the methods and their options below the command's help. */
    @Spec(Spec.Target.MIXEE)
    void describeExperts(CommandSpec command) {
        command.usageMessage()
                .sectionMap()
                .put(
                        UsageMessageSpec.SECTION_KEY_FOOTER,
                        help -> String.format(
                                "%nEveryday experts, and their values for --expert-option:%n%s%nSpecialists, which few tables need:%n%s",
                                list(help, command, true), list(help, command, false)));
    }

    Settings settings() {
        requireUpTo("--max-expert-rows", maxExpertRows, Limits.EXPERT_ROWS);
        requireUpTo("--correlation-degree", correlationDegree, Limits.CORRELATION_DEGREE);
        return new Settings(
                expert,
                seed,
                maxExpertRows,
                correlationDegree,
                fusion,
                calibrate,
                kernel,
                options,
                likelihood,
                Edges.NONE,
                new Premises(timeZone, holidays, bounds.isEmpty() ? Bounds.NONE : Bounds.parse(bounds)),
                timeLimit);
    }

    private static TextTable list(Help help, CommandSpec command, boolean everyday) {
        TextTable table = TextTable.forColumnWidths(
                help.colorScheme(), NAME_WIDTH, command.usageMessage().width() - NAME_WIDTH);
        Choices.help(everyday).forEach(line -> table.addRowValues(("  " + line).split(": ", 2)));
        return table;
    }

    private static void requireUpTo(String flag, int value, int most) {
        if (value < 0 || value > most) {
            throw new InvalidInputException(
                    flag + " is " + value + "; give a number from 1 to " + most + ", or leave it to the expert.");
        }
    }

    static final class Fusions implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Choices.FUSIONS.iterator();
        }
    }

    static final class Likelihoods implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Choices.LIKELIHOODS.iterator();
        }
    }
}
