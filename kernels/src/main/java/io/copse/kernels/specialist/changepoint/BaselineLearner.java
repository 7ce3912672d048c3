package io.copse.kernels.specialist.changepoint;

import io.copse.kernels.data.Parallel;
import io.copse.kernels.optimize.Lbfgs;
import io.copse.kernels.optimize.Minimum;
import io.copse.kernels.statespace.LevelFilter;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Learns the correlation that series share. The paper needs a stretch known to be free of changes, since a fit across a
 * change takes it for slow wandering. We alternate between finding changes and fitting between them, from three starts,
 * and keep the result that gives the rows the highest density with their changes summed out.
 */
public final class BaselineLearner {
    private static final int ROUNDS = 2;
    private static final double SEARCH_HAZARD = 0.002;
    private static final double[] JUDGED_HAZARDS = {1e-2, 1e-5};

    /** Few pieces this short hold a change. */
    private static final int PIECE_ROWS = 25;

    /** The length, in gaps, and the noise ratio stay within this many factors of e from 1. */
    private static final double LOG_REACH = 10;

    /** The logarithms of the length, the noise ratio and the slope's deviation, by the gap. A weak prior holds a short series near them. */
    private static final double[] START = {Math.log(8), -1, -3};

    private static final double PRIOR_DEVIATION = 3;
    private static final int EVALUATIONS = 25;
    private static final double TOLERANCE = 0.01;
    private static final double STEP = 1e-5;

    private record ScoredBaseline(Baseline baseline, double score) {}

    private final List<TimeSeries> traces;
    private final double gap;

    private BaselineLearner(List<TimeSeries> traces) {
        this.traces = traces;
        double[] gaps = gaps(traces).filter(value -> value > 0).sorted().toArray();
        gap = gaps.length == 0 ? 1 : gaps[gaps.length / 2];
    }

    /** The threads do not change the result. */
    public static Baseline learn(List<TimeSeries> traces, int threads) {
        BaselineLearner learner = new BaselineLearner(traces);
        Baseline independent = new Baseline(1, learner.gap, Math.exp(LOG_REACH));
        List<TimeSeries> pieces = learner.traces.stream()
                .flatMap(trace -> trace.cutBefore(row -> row % PIECE_ROWS == 0).stream())
                .toList();
        return best(Parallel.map(
                threads,
                3,
                start -> learner.refine(
                        start == 0 ? learner.fit(learner.traces) : start == 1 ? learner.fit(pieces) : independent))
                .stream());
    }

    static DoubleStream gaps(List<TimeSeries> traces) {
        return traces.stream()
                .flatMapToDouble(trace -> IntStream.range(1, trace.count())
                        .mapToDouble(row -> trace.times()[row] - trace.times()[row - 1]));
    }

    private static Baseline best(Stream<ScoredBaseline> trials) {
        return trials.max(Comparator.comparingDouble(ScoredBaseline::score)).orElseThrow().baseline;
    }

    private ScoredBaseline refine(Baseline start) {
        Baseline baseline = start;
        for (int round = 0; round < ROUNDS; round++) {
            baseline = fit(segments(baseline));
        }
        double score = Double.NEGATIVE_INFINITY;
        for (double hazard : JUDGED_HAZARDS) {
            double evidence = 0;
            for (TimeSeries trace : traces) {
                OnlineDetector watch = new OnlineDetector(baseline, hazard);
                watch.observe(trace.times(), trace.values());
                evidence += watch.logEvidence();
            }
            score = Math.max(score, evidence);
        }
        return new ScoredBaseline(baseline, score);
    }

    private List<TimeSeries> segments(Baseline baseline) {
        return traces.stream()
                .flatMap(trace -> {
                    double[] times = trace.times();
                    double[] starts = new OnlineDetector(baseline, SEARCH_HAZARD)
                            .observe(times, trace.values()).stream()
                                    .mapToDouble(Change::start)
                                    .toArray();
                    return trace
                            .cutBefore(
                                    row -> times[row] > times[row - 1] && Arrays.binarySearch(starts, times[row]) >= 0)
                            .stream();
                })
                .toList();
    }

    /** The better of a rough and a smooth kernel. With three parameters, differences serve as a gradient. */
    private Baseline fit(List<TimeSeries> segments) {
        return best(IntStream.of(1, 2, 3).mapToObj(states -> {
            ToDoubleFunction<double[]> loss = point -> deviance(at(states, point), segments) / 2
                    + IntStream.range(0, START.length)
                            .mapToDouble(at -> Math.pow((point[at] - START[at]) / PRIOR_DEVIATION, 2) / 2)
                            .sum();
            Minimum found = Lbfgs.minimize(
                    (point, gradient) -> {
                        double value = loss.applyAsDouble(point);
                        for (int at = 0; at < point.length; at++) {
                            double[] moved = point.clone();
                            moved[at] += STEP;
                            gradient[at] = (loss.applyAsDouble(moved) - value) / STEP;
                        }
                        return value;
                    },
                    START.clone(),
                    EVALUATIONS,
                    TOLERANCE);
            return new ScoredBaseline(at(states, found.point()), -found.value());
        }));
    }

    private Baseline at(int states, double[] point) {
        return new Baseline(states, gap * bounded(point[0]), bounded(point[1]), bounded(point[2]) / gap);
    }

    private static double bounded(double logarithm) {
        return Math.exp(LOG_REACH * Math.tanh(logarithm / LOG_REACH));
    }

    /** With each segment's level and variance integrated out. A constant segment says nothing about correlation. */
    private static double deviance(Baseline baseline, List<TimeSeries> segments) {
        double deviance = 0;
        for (TimeSeries segment : segments) {
            LevelFilter filter = new LevelFilter(baseline.model(segment.times()[0]));
            double logDeterminant = 0;
            for (int row = 0; row < segment.count(); row++) {
                logDeterminant +=
                        Math.log(filter.observe(segment.times()[row], segment.values()[row] - segment.values()[0]));
            }
            if (filter.squares() > Segment.LEAST_SQUARES) {
                deviance += logDeterminant
                        + Math.log(filter.precision())
                        + (segment.count() - 1) * Math.log(filter.squares());
            }
        }
        return deviance;
    }
}
