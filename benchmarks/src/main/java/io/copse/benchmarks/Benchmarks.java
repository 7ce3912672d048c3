package io.copse.benchmarks;

import java.util.Arrays;
import java.util.List;

/** The main class behind {@code scripts/benchmark}. */
public final class Benchmarks {
    private static final List<Entry> ALL = List.of(
            new Entry("accuracy", "DATA_DIR [SET,...] [PARAM=VALUE ...]", AccuracyBenchmark::run),
            new Entry("forest", "DATA_DIR [EXPERT ...]", ForestBenchmark::run),
            new Entry("multiscale", "DATA_DIR [BASIS]", MultiscaleBenchmark::run),
            new Entry("scale", "EXECUTORS ROWS [ROWS ...]", ScaleBenchmark::run),
            new Entry("steps", "EXECUTORS ROWS [ROWS ...]", StepsBenchmark::run),
            new Entry("dense", "ROWS [ROWS ...]", DenseBenchmark::run),
            new Entry("experts", "DATA_DIR", ExpertsBenchmark::run),
            new Entry("scorer", "batch|row MODEL QUERIES", ScorerBenchmark::run),
            new Entry("sizing", "[EXPERT ...]", SizingBenchmark::run),
            new Entry("changepoints", "", arguments -> ChangepointBenchmark.run()),
            new Entry("marked-changes", "DATA_DIR [DATA_DIR ...]", MarkedChangesBenchmark::run),
            new Entry("start-up", "", arguments -> StartUpBenchmark.run()),
            new Entry("gbt", "SET_DIR OUTPUT_DIR SEEDS", SparkBoosting::run),
            new Entry("commands", "", arguments -> CommandLoop.run()),
            new Entry("likelihood", "[PYTHON]", LikelihoodBenchmark::run),
            new Entry("long-series", "[KERNEL]", SeriesBenchmark::oneSeries),
            new Entry("many-series", "[KERNEL]", SeriesBenchmark::manySeries),
            new Entry("compact", "", arguments -> CompactBenchmark.run()),
            new Entry("exact-matern", "", arguments -> ExactMaternBenchmark.run()),
            new Entry(
                    "jmh",
                    "[PATTERN] [JMH OPTIONS]",
                    arguments -> org.openjdk.jmh.Main.main(arguments.toArray(String[]::new))));

    private Benchmarks() {}

    public static void main(String[] arguments) throws Exception {
        for (Entry entry : ALL) {
            if (arguments.length > 0
                    && entry.name.equals(arguments[0])
                    && arguments.length > entry.requiredArguments()) {
                entry.benchmark.run(Arrays.asList(arguments).subList(1, arguments.length));
                return;
            }
        }
        System.err.println("Usage:");
        System.err.println("  scripts/benchmark peers [DATA_DIR] [--help]");
        System.err.println("  scripts/benchmark speed DATA_DIR [--help]");
        System.err.println("  scripts/benchmark first-try DATA_DIR [--help]");
        System.err.println("  scripts/benchmark rules DATA_DIR [--help]");
        System.err.println("  scripts/benchmark curves [DATA_DIR] [--help]");
        System.err.println("  scripts/benchmark papers DATA_DIR [--help]");
        System.err.println("  scripts/benchmark forecasts");
        System.err.println("  scripts/benchmark planning [DATA_DIR] [--help]");
        System.err.println("  scripts/benchmark study METHOD [--help]");
        ALL.forEach(entry -> System.err.println("  scripts/benchmark " + entry.name + " " + entry.usage));
        System.exit(2);
    }

    private interface Benchmark {
        void run(List<String> arguments) throws Exception;
    }

    private record Entry(String name, String usage, Benchmark benchmark) {
        /** The words before the first bracket. */
        long requiredArguments() {
            return Arrays.stream(usage.split(" ", -1))
                    .takeWhile(word -> !word.isEmpty() && !word.startsWith("["))
                    .count();
        }
    }
}
