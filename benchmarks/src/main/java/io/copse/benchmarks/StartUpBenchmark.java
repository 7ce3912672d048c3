package io.copse.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.apache.spark.sql.SparkSession;

/** Whole processes, by median: {@code scripts/copse train} on 1,000 rows, and a Spark job that only counts them. */
public final class StartUpBenchmark {
    private static final int ROWS = 1000;
    private static final int RUNS = 3;

    private StartUpBenchmark() {}

    /** The bare job. */
    public static void main(String[] arguments) throws IOException {
        try (SparkSession spark = Sessions.local()) {
            System.out.println(
                    spark.read().option("header", true).csv(arguments[0]).count());
        }
    }

    static void run() throws IOException, InterruptedException {
        Path home = Path.of(System.getProperty("copse.home"));
        try (Scratch folder = Scratch.create()) {
            String input =
                    Files.write(folder.path().resolve("rows.csv"), lines()).toString();
            double train = medianSeconds(
                    home.resolve("scripts/copse").toString(),
                    "train",
                    "--input=" + input,
                    "--label=y",
                    "--model=" + folder.path().resolve("model"),
                    "--overwrite");
            double count = medianSeconds(
                    Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                    "@" + home.resolve("conf/jvm.options"),
                    "-cp",
                    System.getProperty("java.class.path"),
                    StartUpBenchmark.class.getName(),
                    input);
            System.out.printf(
                    Locale.ROOT,
                    "copse train: %.1f s. Bare Spark count: %.1f s. Ratio: %.2f.%n",
                    train,
                    count,
                    train / count);
        }
    }

    private static List<String> lines() {
        SplittableRandom random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(List.of(String.join(",", Generated.FEATURES) + ",y"));
        for (int row = 0; row < ROWS; row++) {
            double[] x = random.doubles(Generated.FEATURES.length).toArray();
            double label = Math.sin(3 * x[0] * x[1]) + x[2] + 0.1 * random.nextGaussian();
            lines.add(Arrays.stream(x).mapToObj(Double::toString).collect(Collectors.joining(",")) + "," + label);
        }
        return lines;
    }

    private static double medianSeconds(String... command) throws IOException, InterruptedException {
        double[] seconds = new double[RUNS];
        for (int run = 0; run < RUNS; run++) {
            Stopwatch watch = new Stopwatch();
            Process process = new ProcessBuilder(command)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            if (process.waitFor() != 0) {
                throw new IOException("Failed: " + String.join(" ", command));
            }
            seconds[run] = watch.lap();
        }
        Arrays.sort(seconds);
        return seconds[RUNS / 2];
    }
}
