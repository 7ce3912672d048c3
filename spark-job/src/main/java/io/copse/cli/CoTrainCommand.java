package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.job.Session;
import io.copse.cotraining.CoTrainingRule;
import io.copse.cotraining.Party;
import io.copse.partitioning.files.LocalLocation;
import java.io.IOException;
import java.nio.file.Path;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "co-train",
        description = "Learn from another party's predictions, without sharing rows.",
        synopsisSubcommandLabel = "STEP",
        subcommands = {
            CoTrainStartCommand.class,
            CoTrainCommand.AskStep.class,
            CoTrainCommand.AnswerStep.class,
            CoTrainCommand.LearnStep.class
        })
final class CoTrainCommand {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    /** What every step shares. */
    abstract static class PartyStep extends SessionCommand {
        @Option(
                names = "--party",
                required = true,
                paramLabel = "DIR",
                description = "This party's own folder, which must stay secret.")
        String party = "";

        /** The secret and its lock belong on this machine. */
        static Path local(String path, String flag) {
            if (LocalLocation.hasScheme(path)) {
                throw new InvalidInputException(flag + " is '" + path + "'; give a plain path on this machine.");
            }
            return Path.of(path);
        }

        Party open() {
            return Party.open(local(party, "--party"));
        }
    }

    @Command(name = "ask", description = "2. Write a request for the rows of the pool that this party knows least of.")
    static final class AskStep extends PartyStep {
        @Option(names = "--count", paramLabel = "N", description = "How many more rows. Default: ${DEFAULT-VALUE}.")
        int count = 25;

        @Option(
                names = "--output",
                required = true,
                paramLabel = "FILE",
                description = "The request, to send to the other party.")
        String output = "";

        @Override
        void run(Session session) throws IOException {
            open().ask(count, local(output, "--output"));
            session.progress().note("Wrote the request to " + output);
        }
    }

    @Command(name = "answer", description = "3. Predict the rows that the other party asked for.")
    static final class AnswerStep extends PartyStep {
        @Option(names = "--input", required = true, paramLabel = "FILE", description = "The other party's request.")
        String input = "";

        @Option(names = "--output", required = true, paramLabel = "FILE", description = "The answers, to send back.")
        String output = "";

        @Option(
                names = "--rule",
                paramLabel = "NAME",
                description =
                        "The rule that the other party will learn by: noisy, or hybrid, which also discloses this party's prior. Default: ${DEFAULT-VALUE}.")
        String rule = "noisy";

        @Override
        void run(Session session) throws IOException {
            open().answer(local(input, "--input"), local(output, "--output"), CoTrainingRule.named(rule));
            session.out().println(open().account());
            session.progress().note("Wrote the answers to " + output);
        }
    }

    @Command(name = "learn", description = "4. Save a model of this party's rows and the other's answers.")
    static final class LearnStep extends PartyStep {
        @Option(
                names = "--input",
                required = true,
                paramLabel = "FILE",
                description = "The other party's latest answers.")
        String input = "";

        @Option(names = "--model", required = true, paramLabel = "DIR", description = "Where to save the model.")
        String model = "";

        @Option(names = "--overwrite", description = "Replace a model that is there.")
        boolean overwrite;

        @Option(
                names = "--rule",
                paramLabel = "NAME",
                description = "How to combine the answers with the rows: noisy or hybrid. Default: ${DEFAULT-VALUE}.")
        String rule = "noisy";

        @Override
        void run(Session session) throws IOException {
            session.out()
                    .println(open().learn(
                                    local(input, "--input"),
                                    local(model, "--model"),
                                    overwrite,
                                    CoTrainingRule.named(rule)));
        }
    }
}
