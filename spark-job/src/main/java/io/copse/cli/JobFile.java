package io.copse.cli;

import io.copse.InvalidInputException;
import io.copse.cli.input.csv.CsvOptions;
import io.copse.cli.input.csv.TextSource;
import io.copse.partitioning.settings.Suggestions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;

/**
 * The file that {@code --config} names: lines of {@code option = value}. One file serves every command, each taking the
 * options it has. {@code command.option} is for one command alone, and {@code spark.*} is a setting of Spark's.
 * picocli's PropertiesDefaultProvider would ignore a mistyped key, keep one line of a repeated option and eat backslashes.
 */
final class JobFile {
    private static final String FLAG = "--config";
    private static final String SPARK_FLAG = "--conf";

    private JobFile() {}

    /** The arguments with the file's options added. The command line wins, then the command's own lines. */
    static String[] expand(String[] args, CommandLine root) {
        CommandLine command = args.length == 0 ? null : root.getSubcommands().get(args[0]);
        Optional<String> file = fileNamedIn(args);
        if (command == null || file.isEmpty()) {
            return args;
        }
        List<Entry> entries = read(file.get(), keys(root));
        List<String> expanded = new ArrayList<>(List.of(args[0]));
        entries.stream()
                .filter(Entry::isForSpark)
                .forEach(entry -> expanded.add(SPARK_FLAG + "=" + entry.key() + "=" + entry.value()));
        List<String> given = new ArrayList<>(List.of(args).subList(1, args.length));
        for (String prefix : List.of(command.getCommandName() + ".", "")) {
            Set<String> settled = new HashSet<>();
            given.forEach(arg -> settled.add(arg.split("=", 2)[0]));
            for (Entry entry : entries) {
                String flag =
                        entry.key().startsWith(prefix) ? "--" + entry.key().substring(prefix.length()) : "";
                if (command.getCommandSpec().optionsMap().containsKey(flag) && !settled.contains(flag)) {
                    given.add(0, flag + "=" + entry.value());
                }
            }
        }
        expanded.addAll(given);
        return expanded.toArray(String[]::new);
    }

    static Optional<String> fileNamedIn(String[] args) {
        for (int i = 0; i < args.length; i++) {
            if (args[i].startsWith(FLAG + "=")) {
                return Optional.of(args[i].substring(FLAG.length() + 1));
            }
            if (args[i].equals(FLAG) && i + 1 < args.length) {
                return Optional.of(args[i + 1]);
            }
        }
        return Optional.empty();
    }

    private static Set<String> keys(CommandLine root) {
        Set<String> keys = new TreeSet<>();
        root.getSubcommands().forEach((name, command) -> {
            for (OptionSpec option : command.getCommandSpec().options()) {
                String key = option.longestName().substring("--".length());
                keys.addAll(option.longestName().equals(FLAG) ? List.of() : List.of(key, name + "." + key));
            }
        });
        return keys;
    }

    private static List<Entry> read(String file, Set<String> keys) {
        List<Entry> entries = new ArrayList<>();
        try (TextSource lines = new TextSource(Files.newInputStream(Path.of(file)), file, CsvOptions.DETECT)) {
            int number = 1;
            for (String line = lines.next(); line != null; line = lines.next(), number++) {
                if (!line.isBlank() && !line.strip().startsWith("#")) {
                    entries.add(parse(line, file + ", line " + number, keys));
                }
            }
        } catch (IOException unreadable) {
            throw new InvalidInputException("Cannot read " + file + ", which --config names.", unreadable);
        }
        return entries;
    }

    private static Entry parse(String line, String place, Set<String> keys) {
        String[] sides = line.split("=", 2);
        if (sides.length < 2) {
            throw new InvalidInputException(place + ": write it as 'option = value'.");
        }
        Entry entry = new Entry(
                sides[0].strip().replaceFirst("^--", ""), sides[1].strip().replaceFirst("^([\"'])(.*)\\1$", "$2"));
        if (!entry.isForSpark() && !keys.contains(entry.key())) {
            throw new InvalidInputException(
                    place + ": there is no option '" + entry.key() + "'. " + Suggestions.hint(entry.key(), keys));
        }
        return entry;
    }

    private record Entry(String key, String value) {
        boolean isForSpark() {
            return key.startsWith("spark.");
        }
    }
}
