package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.output.ExitHook;
import io.copse.kernels.text.BriefText;
import io.copse.partitioning.settings.Suggestions;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileSystemException;
import java.nio.file.InvalidPathException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Turns what went wrong into one message and an exit code. */
final class Failures {
    static final int FAILED = 1;
    private static final int BAD_INPUT = 2;

    private Failures() {}

    /** A stack trace is shown only on request. */
    static int report(Throwable failure, boolean verbose, PrintWriter err) {
        if (verbose) {
            failure.printStackTrace(err);
        }
        if (MemoryShortage.isEndingProcess()) {
            return FAILED;
        }
        if (ExitHook.isExiting()) {
            // What failed was only stopped.
            err.println("Interrupted.");
            return FAILED;
        }
        List<Throwable> causes = ExceptionUtils.getThrowableList(failure);
        for (Throwable cause : causes) {
            if (cause instanceof InvalidInputException || cause instanceof InvalidPathException) {
                err.println("Error: " + BriefText.of(String.valueOf(cause.getMessage())));
                return BAD_INPUT;
            }
            if (cause instanceof FileSystemException || cause instanceof FileNotFoundException) {
                err.println(BriefText.of(
                        "Error: Cannot use " + cause.getMessage() + ". Check the path and its permissions."));
                return BAD_INPUT;
            }
        }
        Optional<String> shortage = MemoryShortage.messageFor(failure);
        if (shortage.isPresent()) {
            err.println(shortage.get());
            return FAILED;
        }
        Throwable root = causes.get(causes.size() - 1);
        String message = root instanceof IOException && root.getMessage() != null ? root.getMessage() : root.toString();
        err.println("Error: " + BriefText.of(message.lines().findFirst().orElse("")));
        if (!verbose) {
            err.println("Run again with --verbose for the details.");
        }
        return FAILED;
    }

    static int reportUsage(ParameterException mistake, String[] args, PrintWriter err) {
        CommandLine command = mistake.getCommandLine();
        if (args.length == 0) {
            command.usage(err);
        } else {
            err.println(
                    "Error: " + BriefText.of(unknownName(command, args).orElse(String.valueOf(mistake.getMessage()))));
            err.println("For help, run '" + command.getCommandSpec().qualifiedName() + " --help'.");
        }
        return BAD_INPUT;
    }

    /** picocli would first complain that the option which was mistyped is missing. */
    private static Optional<String> unknownName(CommandLine command, String[] args) {
        if (command.getParent() == null) {
            Collection<String> commands = command.getSubcommands().keySet();
            return Optional.of("There is no command '" + args[0] + "'. " + Suggestions.hint(args[0], commands));
        }
        Collection<String> options = command.getCommandSpec().optionsMap().keySet();
        return Arrays.stream(args)
                .map(arg -> arg.split("=", 2)[0])
                .filter(arg -> arg.startsWith("--") && !options.contains(arg))
                .findFirst()
                .map(typed -> "'" + command.getCommandName() + "' has no option '" + typed + "'."
                        + Suggestions.nearest(typed, options)
                                .or(() -> options.stream()
                                        .filter(option -> option.startsWith(typed) || typed.startsWith(option))
                                        .findFirst())
                                .map(meant -> " Did you mean '" + meant + "'?")
                                .orElse(""));
    }
}
