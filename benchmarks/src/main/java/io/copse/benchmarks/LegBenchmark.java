package io.copse.benchmarks;

import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.leg.KernelMatch;
import io.copse.kernels.specialist.leg.LegModel;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.OLSMultipleLinearRegression;

/** What a learned kernel can match, whether it carries a cycle through a gap, and how its time grows with the rows. */
final class LegBenchmark {
    static final Columns COLUMNS = new Columns(
            List.of(
                    Feature.of("time", Feature.Type.NUMBER, Feature.Role.TIME),
                    Feature.of("series", Feature.Type.CATEGORY, Feature.Role.SERIES)),
            "value",
            "",
            false);

    private static final int RANK = 7;
    private static final int STARTS = 2;
    private static final int EVALUATIONS = 1500;
    private static final double YEAR = 365.2425;

    private LegBenchmark() {}

    static void run(List<String> parts) throws IOException {
        if (parts.isEmpty() || parts.contains("kernels")) {
            match("squared exponential", lag -> Math.exp(-lag * lag / 2), 10);
            match("rational quadratic", lag -> Math.pow(1 + lag * lag / 4, -2), 20);
            match("sinc", lag -> lag == 0 ? 1 : Math.sin(lag) / lag, 120);
        }
        if (parts.isEmpty() || parts.contains("gap")) {
            gap();
        }
        if (parts.isEmpty() || parts.contains("scale")) {
            for (int times : new int[] {100_000, 1_000_000}) {
                List<RawBlock> blocks =
                        blocks(3, IntStream.range(0, times).asDoubleStream().toArray(), waves(times));
                Stopwatch watch = new Stopwatch();
                fit(blocks);
                System.out.printf(Locale.ROOT, "%,d times of 3 labels: %.1f s%n", times, watch.lap());
            }
        }
    }

    /** A row for each time and series; the values go time by time. */
    static List<RawBlock> blocks(int series, double[] times, double[] values) {
        List<RawBlock> blocks = new ArrayList<>();
        for (int row = 0; row < values.length; ) {
            BlockBuilder block = new BlockBuilder(COLUMNS);
            for (; row < values.length && block.hasRoom(); row++) {
                block.setNumber(0, times[row / series]);
                block.setCategory(1, Integer.toString(row % series));
                block.endRow(values[row], 1);
            }
            blocks.add(block.build());
        }
        return blocks;
    }

    private static void match(String name, DoubleUnaryOperator kernel, double reach) {
        LegModel model = KernelMatch.of(kernel, reach, RANK, STARTS, EVALUATIONS);
        double error = IntStream.range(0, 20_000)
                .mapToDouble(step -> step * reach / 5000)
                .map(lag -> Math.abs(model.covariance(0, 0, lag) - kernel.applyAsDouble(lag)))
                .max()
                .orElseThrow();
        System.out.printf(Locale.ROOT, "Rank %d against %s: largest error %.4f%n", RANK, name, error);
    }

    private static void gap() throws IOException {
        List<String[]> lines =
                Files.readAllLines(Path.of(System.getProperty("copse.home"), "examples", "co2.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .toList();
        double[][] kept = columns(
                lines.stream().filter(line -> !line[0].startsWith("198")).toList());
        ResidentModel model = fit(blocks(1, kept[0], kept[1]));
        System.out.println("co2 without the 1980s: " + model.model().summary().choices());
        for (int year = 1980; year < 1990; year += 2) {
            List<String> years = List.of(Integer.toString(year), Integer.toString(year + 1));
            double[][] hidden = columns(lines.stream()
                    .filter(line -> years.contains(line[0].substring(0, 4)))
                    .toList());
            Points queries = Points.zeros(hidden[0].length, 2);
            IntStream.range(0, queries.count()).forEach(row -> queries.set(row, 0, hidden[0][row]));
            double[] predicted = model.predict(queries).mean();
            double squares = IntStream.range(0, predicted.length)
                    .mapToDouble(row -> Math.pow(predicted[row] - hidden[1][row], 2))
                    .sum();
            double[] found = cycle(hidden[0], predicted);
            double[] actual = cycle(hidden[0], hidden[1]);
            System.out.printf(
                    Locale.ROOT,
                    "  %s: phase off by %+.1f days, amplitude %.2f of %.2f ppm, RMSE %.2f ppm%n",
                    years,
                    Math.IEEEremainder(found[1] - actual[1], YEAR),
                    found[0],
                    actual[0],
                    Math.sqrt(squares / predicted.length));
        }
    }

    private static double[][] columns(List<String[]> lines) {
        return new double[][] {
            lines.stream()
                    .mapToDouble(line -> (double) LocalDate.parse(line[0]).toEpochDay())
                    .toArray(),
            lines.stream().mapToDouble(line -> Double.parseDouble(line[1])).toArray()
        };
    }

    /** The amplitude of the yearly cycle about a line, and the day of its peak. */
    private static double[] cycle(double[] days, double[] values) {
        OLSMultipleLinearRegression regression = new OLSMultipleLinearRegression();
        regression.newSampleData(
                values,
                Arrays.stream(days)
                        .mapToObj(day -> new double[] {
                            day, Math.cos(2 * Math.PI * day / YEAR), Math.sin(2 * Math.PI * day / YEAR)
                        })
                        .toArray(double[][]::new));
        double[] slopes = regression.estimateRegressionParameters();
        return new double[] {Math.hypot(slopes[2], slopes[3]), Math.atan2(slopes[3], slopes[2]) * YEAR / (2 * Math.PI)};
    }

    private static double[] waves(int times) {
        SplittableRandom random = new SplittableRandom(1);
        double[] values = new double[3 * times];
        double level = 0;
        for (int time = 0; time < times; time++) {
            level = 0.98 * level + 0.2 * random.nextGaussian();
            for (int label = 0; label < 3; label++) {
                values[3 * time + label] = level + Math.sin(time / 8.0 + label) + 0.2 * random.nextGaussian();
            }
        }
        return values;
    }

    private static ResidentModel fit(List<RawBlock> blocks) {
        try (LocalEngine engine = new LocalEngine(Runtime.getRuntime().availableProcessors())) {
            return new Trainer(Settings.of("leg"))
                    .train(COLUMNS, engine.distribute(blocks), engine)
                    .collect();
        }
    }
}
