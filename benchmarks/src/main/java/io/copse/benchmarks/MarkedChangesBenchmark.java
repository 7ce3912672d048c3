package io.copse.benchmarks;

import io.copse.kernels.specialist.changepoint.Detector;
import io.copse.kernels.specialist.changepoint.TimeSeries;
import io.copse.partitioning.format.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The changepoint detector on real series whose changes people have marked, beside PELT and finding no change. */
final class MarkedChangesBenchmark {
    private static final List<Function<TimeSeries, List<Integer>>> METHODS =
            List.of(MarkedChangesBenchmark::copse, MarkedChangesBenchmark::pelt, series -> List.of());

    private MarkedChangesBenchmark() {}

    /** A folder holds {@code annotations.json}, and for each series in it {@code NAME.csv}, whose second column is the value. */
    static void run(List<String> folders) throws IOException {
        for (String folder : folders) {
            score(Path.of(folder));
        }
    }

    private static void score(Path folder) throws IOException {
        Map<?, ?> annotations = (Map<?, ?>) Json.parse(Files.readString(folder.resolve("annotations.json")));
        System.out.println("| Series | Covering: Copse | PELT | No change | F1: Copse | PELT | No change |");
        System.out.println("|---|---|---|---|---|---|---|");
        double[] means = new double[2 * METHODS.size()];
        for (Map.Entry<?, ?> entry : annotations.entrySet()) {
            List<String> values = Files.readAllLines(folder.resolve(entry.getKey() + ".csv")).stream()
                    .skip(1)
                    .map(line -> line.split(",", -1)[1])
                    .toList();
            MarkedChanges marked = new MarkedChanges(values.size(), marks((Map<?, ?>) entry.getValue()));
            TimeSeries series = byRow(values);
            double[] scores = new double[means.length];
            for (int method = 0; method < METHODS.size(); method++) {
                List<Integer> found = METHODS.get(method).apply(series);
                scores[method] = marked.covering(found);
                scores[METHODS.size() + method] = marked.f1(found);
            }
            print(entry.getKey().toString(), scores);
            Arrays.setAll(means, at -> means[at] + scores[at] / annotations.size());
        }
        print("Mean of " + annotations.size(), means);
        System.out.println();
    }

    private static List<List<Integer>> marks(Map<?, ?> byAnnotator) {
        return byAnnotator.values().stream()
                .map(rows -> ((List<?>) rows)
                        .stream().map(row -> ((Number) row).intValue()).toList())
                .toList();
    }

    /** Marks count rows, so a missing value leaves a gap in time. */
    private static TimeSeries byRow(List<String> values) {
        int[] rows = IntStream.range(0, values.size())
                .filter(row -> !values.get(row).isEmpty())
                .toArray();
        return new TimeSeries(
                Arrays.stream(rows).asDoubleStream().toArray(),
                Arrays.stream(rows)
                        .mapToDouble(row -> Double.parseDouble(values.get(row)))
                        .toArray());
    }

    private static List<Integer> copse(TimeSeries series) {
        int threads = Runtime.getRuntime().availableProcessors();
        return Detector.learn(List.of(series), Detector.DEFAULT_RATE, 0, threads).changesIn(series).stream()
                .map(change -> (int) change.start())
                .toList();
    }

    /**
     * The segmentation that PELT finds (Killick, Fearnhead and Eckley, 2012), for changes in the mean of the
     * standardised series under the modified BIC. These series are short enough to search without its pruning.
     */
    private static List<Integer> pelt(TimeSeries series) {
        int count = series.count();
        double[] sums = new double[count + 1];
        double[] squares = new double[count + 1];
        for (int row = 0; row < count; row++) {
            double value = series.values()[row] - series.values()[0];
            sums[row + 1] = sums[row] + value;
            squares[row + 1] = squares[row] + value * value;
        }
        double variance = (squares[count] - sums[count] * sums[count] / count) / (count - 1);
        double[] least = new double[count + 1];
        int[] lastStart = new int[count + 1];
        for (int to = 1; to <= count; to++) {
            least[to] = Double.POSITIVE_INFINITY;
            for (int from = 0; from < to; from++) {
                double residual = squares[to] - squares[from] - Math.pow(sums[to] - sums[from], 2) / (to - from);
                double cost = least[from] + residual / variance + Math.log(to - from) + 3 * Math.log(count);
                if (cost < least[to]) {
                    least[to] = cost;
                    lastStart[to] = from;
                }
            }
        }
        List<Integer> changes = new ArrayList<>();
        for (int start = lastStart[count]; start > 0; start = lastStart[start]) {
            changes.add(0, (int) series.times()[start]);
        }
        return changes;
    }

    private static void print(String name, double[] scores) {
        System.out.println(Arrays.stream(scores)
                .mapToObj(score -> String.format(Locale.ROOT, "%.3f", score))
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
    }
}
