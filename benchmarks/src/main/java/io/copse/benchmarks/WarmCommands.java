package io.copse.benchmarks;

import io.copse.cli.Copse;
import io.copse.partitioning.format.Json;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
/** Runs and times command lines in one JVM. Each line of the input is a JSON array of arguments. */
final class WarmCommands {
private WarmCommands() {}

static void run() throws IOException {
BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
for (String line = lines.readLine(); line != null; line = lines.readLine()) {
String[] arguments = ((List<?>) Json.parse(line)).stream().map(String::valueOf).toArray(String[]::new);
Stopwatch watch = new Stopwatch();
Copse.main(arguments);
System.out.println(Json.toText(Map.of("seconds", watch.lap())));
}
}
}
