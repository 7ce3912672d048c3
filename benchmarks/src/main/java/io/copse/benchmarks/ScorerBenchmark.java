package io.copse.benchmarks;

import io.copse.kernels.data.Parallel;
import io.copse.partitioning.calibration.Scores;
import io.copse.scorer.Prediction;
import io.copse.scorer.Scorer;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** Times the public scorer on a saved model and a plain CSV file, for {@code speed.py}. It prints a line of JSON. */
final class ScorerBenchmark {
    private static final int BATCH_ROWS = 32_768;
    private static final int BATCH_RUNS = 3;
    private static final int SINGLE_CALLS = 50_000;

    private ScorerBenchmark() {}

    static void run(List<String> arguments) throws IOException {
        List<Map<String, Object>> rows = read(Path.of(arguments.get(2)));
        long heapBefore = heapBytes();
        Stopwatch watch = new Stopwatch();
        Scorer scorer = Scorer.load(Path.of(arguments.get(1)));
        double load = watch.lap();
        double widths = width(scorer.predict(rows.get(0)));
        double first = watch.lap();
        boolean single = arguments.get(0).equals("row");
        // The earlier half of the runs warms the compiler up.
        double[] seconds = new double[2 * (single ? SINGLE_CALLS : BATCH_RUNS)];
        for (int run = 0; run < seconds.length; run++) {
            widths += single ? width(scorer.predict(rows.get(run % rows.size()))) : inBatches(scorer, rows);
            seconds[run] = watch.lap();
        }
        Arrays.sort(seconds, seconds.length / 2, seconds.length);
        long heap;
        try {
            heap = heapBytes() - heapBefore;
        } finally {
            Reference.reachabilityFence(List.of(scorer, rows));
        }
        System.out.printf(
                Locale.ROOT,
                "{\"seconds\": %g, \"loadSeconds\": %g, \"firstSeconds\": %g, \"heapBytes\": %d, \"widths\": %g}%n",
                seconds[3 * seconds.length / 4],
                load,
                first,
                heap,
                widths);
    }

    private static double inBatches(Scorer scorer, List<Map<String, Object>> rows) {
        return Parallel.map(
                        Sessions.CORES,
                        (rows.size() - 1) / BATCH_ROWS + 1,
                        batch -> scorer
                                .predictAll(rows.subList(
                                        batch * BATCH_ROWS, Math.min(rows.size(), (batch + 1) * BATCH_ROWS)))
                                .stream()
                                .mapToDouble(ScorerBenchmark::width)
                                .sum())
                .stream()
                .mapToDouble(sum -> sum)
                .sum();
    }

    private static double width(Prediction prediction) {
        return prediction.upper(Scores.DEFAULT_LEVEL) - prediction.lower(Scores.DEFAULT_LEVEL);
    }

    private static List<Map<String, Object>> read(Path file) throws IOException {
        List<String> lines = Files.readAllLines(file);
        String[] names = lines.get(0).split(",", -1);
        Map<String, Object> known = new HashMap<>();
        return lines.stream()
                .skip(1)
                .map(line -> {
                    String[] cells = line.split(",", -1);
                    Map<String, Object> row = new HashMap<>();
                    IntStream.range(0, names.length)
                            .forEach(column -> row.put(
                                    names[column], known.computeIfAbsent(cells[column], ScorerBenchmark::valueOf)));
                    return row;
                })
                .toList();
    }

    private static Object valueOf(String cell) {
        return cell.isEmpty()
                ? Double.NaN
                : cell.matches("[-+]?[0-9.]+([eE][-+]?[0-9]+)?") ? Double.valueOf(cell) : cell;
    }

    private static long heapBytes() {
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
}
