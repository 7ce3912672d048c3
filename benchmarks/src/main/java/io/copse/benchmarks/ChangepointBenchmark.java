package io.copse.benchmarks;

import io.copse.kernels.specialist.changepoint.Baseline;
import io.copse.kernels.specialist.changepoint.Detector;
import io.copse.kernels.specialist.changepoint.TimeSeries;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.specialist.changepoint.SeriesChanges;
import io.copse.partitioning.table.RawBlock;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The Nile's change, false alarms on series without changes, and how the time grows with the rows. */
final class ChangepointBenchmark {
    private static final int THREADS = Runtime.getRuntime().availableProcessors();
    private static final int LENGTH = 1000;
    private static final double[] TIMES =
            IntStream.range(0, LENGTH).asDoubleStream().toArray();
    private static final Baseline ROUGH = new Baseline(1, 12, 0.1);
    private static final int EXPECTED_ALARMS = 60;

    private ChangepointBenchmark() {}

    static void run(List<String> parts) throws IOException {
        if (parts.isEmpty() || parts.contains("nile")) {
            nile();
        }
        if (parts.isEmpty() || parts.contains("alarms")) {
            for (Baseline baseline : List.of(ROUGH, new Baseline(3, 4, 0.1))) {
                for (double rate : new double[] {1e-2, 1e-3, 1e-4}) {
                    falseAlarms(baseline, rate);
                }
            }
        }
        if (parts.isEmpty() || parts.contains("scale")) {
            scale(200);
            scale(2000);
        }
    }

    private static void nile() throws IOException {
        List<String[]> lines =
                Files.readAllLines(Path.of(System.getProperty("copse.home"), "examples", "nile.csv")).stream()
                        .skip(1)
                        .map(line -> line.split(",", -1))
                        .toList();
        TimeSeries nile = new TimeSeries(
                lines.stream().mapToDouble(line -> Double.parseDouble(line[0])).toArray(),
                lines.stream().mapToDouble(line -> Double.parseDouble(line[1])).toArray());
        Detector detector = Detector.learn(List.of(nile), Detector.DEFAULT_RATE, 0, THREADS);
        System.out.println("Nile: " + detector.changesIn(nile) + " by " + detector);
    }

    /** Learns from four series and counts on fresh ones. */
    private static void falseAlarms(Baseline baseline, double rate) {
        SplittableRandom random = new SplittableRandom(1);
        Detector detector = Detector.learn(quiet(baseline, random).limit(4).toList(), rate, 0, THREADS);
        long series = Math.round(EXPECTED_ALARMS / rate / LENGTH);
        int alarms = quiet(baseline, random)
                .limit(series)
                .mapToInt(trace -> detector.changesIn(trace).size())
                .sum();
        System.out.printf(
                Locale.ROOT,
                "%s, rate %s: %d false alarms where %d were asked for%n",
                baseline,
                rate,
                alarms,
                EXPECTED_ALARMS);
    }

    private static Stream<TimeSeries> quiet(Baseline baseline, SplittableRandom random) {
        return Stream.generate(() -> new TimeSeries(TIMES, baseline.simulate(TIMES, random)));
    }

    private static void scale(int series) {
        List<TimeSeries> traces =
                quiet(ROUGH, new SplittableRandom(2)).limit(series).toList();
        double[] values = IntStream.range(0, series * LENGTH)
                .mapToDouble(row -> traces.get(row % series).values()[row / series])
                .toArray();
        List<RawBlock> blocks = LegBenchmark.blocks(series, TIMES, values);
        Stopwatch watch = new Stopwatch();
        try (LocalEngine engine = new LocalEngine(THREADS)) {
            SeriesChanges table =
                    new SeriesChanges(LegBenchmark.COLUMNS, engine.distribute(blocks), engine, new Notes());
            Detector detector = table.learn(Detector.DEFAULT_RATE, 0);
            double learning = watch.lap();
            int alarms = table.detect(detector).size();
            System.out.printf(
                    Locale.ROOT,
                    "%,d rows: %.1f s to learn, %.1f s to detect, %d alarms%n",
                    values.length,
                    learning,
                    watch.lap(),
                    alarms);
        }
    }
}
