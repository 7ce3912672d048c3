package io.copse.benchmarks;

import io.copse.cli.Copse;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;

/** Runs many Copse commands in one JVM, for studies that would otherwise spend their time starting it. */
final class CommandLoop {
    private CommandLoop() {}

    /** Each line of standard input is a command's words, parted by tabs. "done" follows its output, and a failure ends the process. */
    static void run() throws IOException {
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String command = commands.readLine(); command != null; command = commands.readLine()) {
            Copse.main(command.split("\t", -1));
            System.out.println("done");
        }
    }
}
