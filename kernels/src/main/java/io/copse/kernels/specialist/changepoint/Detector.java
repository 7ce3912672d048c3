package io.copse.kernels.specialist.changepoint;

import io.copse.kernels.data.Parallel;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** All that is learned: how the series move, and the hazard that gives the false-alarm rate asked for. */
public record Detector(Baseline baseline, double hazard, double outlierLimit) implements Serializable {
    private static final double OUTLIER_LIMIT = 4;

    public static final double DEFAULT_RATE = 0.001;
    public static final double LEAST_RATE = 1e-9;
    public static final double MOST_RATE = 0.02;

    /** Rarer alarms take too long to count, and their rate is nearly proportional to the hazard. */
    private static final double LEAST_SIMULATED_RATE = 0.001;

    /** The count is then right to about a tenth. */
    private static final int SIMULATED_ALARMS = 100;

    private static final double CLOSE_ENOUGH = 0.1;
    private static final int MOST_ROUNDS = 5;
    private static final double MOST_HAZARD = 0.5;
    private static final int SHORTEST_SIMULATION = 100;
    private static final int LONGEST_SIMULATION = 4000;

    /** One that passes over no outliers. */
    public Detector(Baseline baseline, double hazard) {
        this(baseline, hazard, 0);
    }

    /**
     * Sets the hazard by counting alarms on simulated series without changes, as long and as evenly spaced as the given.
     *
     * @param traces at least one with two rows
     * @param rate false alarms per row
     */
    public static Detector learn(List<TimeSeries> traces, double rate, long seed, int threads) {
        Baseline baseline = BaselineLearner.learn(traces, threads);
        double counted = Math.max(rate, LEAST_SIMULATED_RATE);
        List<TimeSeries> quiet =
                simulate(baseline, traces, (int) (SIMULATED_ALARMS / counted), new SplittableRandom(seed));
        double wanted = counted * quiet.stream().mapToInt(TimeSeries::count).sum();
        double hazard = counted;
        double excess = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS && Math.abs(excess - 1) > CLOSE_ENOUGH; round++) {
            Detector trial = new Detector(baseline, hazard);
            int alarms = Parallel.map(
                            threads,
                            quiet.size(),
                            at -> trial.changesIn(quiet.get(at)).size())
                    .stream()
                    .mapToInt(count -> count)
                    .sum();
            excess = Math.max(1, alarms) / wanted;
            hazard = Math.min(MOST_HAZARD, hazard / excess);
        }
        return new Detector(baseline, hazard * rate / counted, OUTLIER_LIMIT);
    }

    public OnlineDetector watch() {
        return new OnlineDetector(baseline, hazard, outlierLimit);
    }

    public List<Change> changesIn(TimeSeries trace) {
        return watch().observe(trace.times(), trace.values());
    }

    private static List<TimeSeries> simulate(
            Baseline baseline, List<TimeSeries> like, int rows, SplittableRandom random) {
        double[] gaps = BaselineLearner.gaps(like).toArray();
        int length = Math.max(SHORTEST_SIMULATION, Math.min(LONGEST_SIMULATION, gaps.length / like.size()));
        List<TimeSeries> quiet = new ArrayList<>();
        for (int done = 0; done < rows; done += length) {
            double[] times = new double[length];
            for (int row = 1; row < length; row++) {
                times[row] = times[row - 1] + gaps[(done + row) % gaps.length];
            }
            quiet.add(new TimeSeries(times, baseline.simulate(times, random)));
        }
        return quiet;
    }
}
