package io.copse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Runs every command of a shell script in one JVM, which saves starting and warming one for each. */
public final class PipedCommands {
    /** Stands for scripts/copse. It talks to the loop through the named pipes "request" and "reply" in its own folder. */
    public static final String LAUNCHER = """
            #!/usr/bin/env bash
            here=$(dirname "$0")
            printf '%s\\0' "$@" >"$here/request"
            code=$(<"$here/reply")
            cat "$here/err" >&2
            cat "$here/out"
            exit "$code"
            """;

    private PipedCommands() {}

    /** Takes the launcher's folder, and runs until it is ended. */
    public static void main(String[] args) throws IOException {
        Path here = Path.of(args[0]);
        while (Files.exists(here)) {
            String[] words = Files.readString(here.resolve("request")).split("\0", -1);
            int code;
            try (PrintWriter out = new PrintWriter(here.resolve("out").toFile(), UTF_8);
                    PrintWriter err = new PrintWriter(here.resolve("err").toFile(), UTF_8)) {
                code = Copse.run(Arrays.copyOf(words, words.length - 1), out, err);
            }
            Files.writeString(here.resolve("reply"), Integer.toString(code));
        }
    }
}
