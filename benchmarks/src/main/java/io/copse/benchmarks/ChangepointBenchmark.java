package io.copse.benchmarks;

import io.copse.kernels.specialist.changepoint.Baseline;
import io.copse.kernels.specialist.changepoint.Detector;
import io.copse.kernels.specialist.changepoint.TimeSeries;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** False alarms on rough and smooth series without changes. */
final class ChangepointBenchmark {
    private static final int THREADS = Runtime.getRuntime().availableProcessors();
    private static final int LENGTH = 1000;
    private static final double[] TIMES =
            IntStream.range(0, LENGTH).asDoubleStream().toArray();
    private static final int EXPECTED_ALARMS = 60;

    private ChangepointBenchmark() {}

    static void run() {
        for (Baseline baseline : List.of(new Baseline(1, 12, 0.1), new Baseline(3, 4, 0.1))) {
            for (double rate : new double[] {1e-2, 1e-3, 1e-4}) {
                falseAlarms(baseline, rate);
            }
        }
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
}
