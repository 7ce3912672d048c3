package io.copse.benchmarks;

import io.copse.cli.Copse;
import io.copse.kernels.Rule;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.Collectors;

/** Runs many Copse commands in one JVM, for studies that would otherwise spend their time starting it. */
final class CommandLoop {
    private CommandLoop() {}

    /**
     * Each line of standard input is a command's words, parted by tabs. "done" follows its output, and a failure ends the process.
     * The command {@code without RULE...} switches those rules off, and prints the ones that came into play since the last such command.
     */
    static void run() throws IOException {
        Set<Rule> met = new ConcurrentSkipListSet<>();
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String command = commands.readLine(); command != null; command = commands.readLine()) {
            List<String> words = List.of(command.split("\t", -1));
            if (words.get(0).equals("without")) {
                Set<Rule> off = words.stream()
                        .skip(1)
                        .filter(word -> !word.startsWith("--"))
                        .map(Rule::valueOf)
                        .collect(Collectors.toSet());
                met.forEach(System.out::println);
                met.clear();
                Rule.switchBy(rule -> {
                    met.add(rule);
                    return !off.contains(rule);
                });
            } else {
                Copse.main(words.toArray(String[]::new));
            }
            System.out.println("done");
        }
    }
}
