package io.copse.kernels.forecast;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.SeriesModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.descriptive.rank.Median;

/**
 * Finds rows that say nothing of how a series goes on. What reaches the last row may be a lasting change, and what happens
 * often or with the seasons is part of the series, so neither counts.
 */
public final class Outliers {
    private static final int LEAST_ROWS = 20;

    /** In robust deviations of a step between rows, and of a row's distance from what the others predict. */
    private static final double JUMP = 6;

    private static final double SPIKE = 5;
    private static final int FLANK_ROWS = 5;
    private static final int LEAST_STUCK_ROWS = 8;
    private static final int MOST_STRETCHES = 4;
    private static final double MOST_SHARE_IN_STRETCHES = 0.3;
    private static final double MOST_SHARE_OF_SPIKES = 0.03;

    /** The rows from {@code from} to {@code to - 1}. */
    public record Stretch(int from, int to) {
        public int rows() {
            return to - from;
        }
    }

    private Outliers() {}

    /** Without a model: stretches in which the series is stuck, or leaps away and back. They may be of one row. */
    public static List<Stretch> stretches(Rows rows, List<Double> periods) {
        double[] labels = rows.labels();
        if (labels.length < LEAST_ROWS) {
            return List.of();
        }
        List<Stretch> found = new ArrayList<>(rare(stuck(labels), rows, periods));
        List<Stretch> leaps = leaps(labels).stream()
                .filter(leap -> found.stream().noneMatch(stuck -> stuck.from <= leap.from && leap.to <= stuck.to))
                .toList();
        found.addAll(rare(leaps.stream().filter(leap -> leap.rows() > 1).toList(), rows, periods));
        found.addAll(rare(leaps.stream().filter(leap -> leap.rows() == 1).toList(), rows, periods));
        return found;
    }

    /** Single rows that lie far from what a model predicts from all the others. */
    public static List<Stretch> spikes(SeriesModel model, Rows rows, List<Double> periods) {
        if (rows.count() < LEAST_ROWS || typicalStep(rows.labels()) == 0) {
            return List.of();
        }
        Smoother.LeaveOneOut others = new Smoother(model, rows).leaveOneOut();
        double[] scores = Vectors.of(
                rows.count(),
                row -> Math.abs(rows.labels()[row] - others.mean()[row]) / Math.sqrt(others.variance()[row]));
        // Where the model is all but exact, its rounding is no yardstick.
        double limit = SPIKE * Math.max(0.5, 1.4826 * median(scores));
        // A spike drags its neighbours' predictions half as far, but a shift of level leaves two rows equally
        // surprising.
        List<Stretch> spikes = IntStream.range(1, rows.count() - 1)
                .filter(row -> scores[row] > limit && Math.max(scores[row - 1], scores[row + 1]) < 0.7 * scores[row])
                .mapToObj(row -> new Stretch(row, row + 1))
                .toList();
        return rare(spikes, rows, periods);
    }

    /** Runs of one value that are too long for chance, given how often the other rows repeat. */
    private static List<Stretch> stuck(double[] labels) {
        List<Stretch> runs = new ArrayList<>();
        double repeats = 1;
        int others = 2;
        for (int from = 0, to = 1; to <= labels.length; to++) {
            if (to == labels.length || labels[to] != labels[from]) {
                if (to - from < LEAST_STUCK_ROWS) {
                    repeats += to - from - 1;
                    others += to - from;
                } else if (to < labels.length) {
                    runs.add(new Stretch(from, to));
                }
                from = to;
            }
        }
        // Small counts and coarse readings repeat by nature.
        return repeats / others < 0.1 ? runs : List.of();
    }

    private static List<Stretch> leaps(double[] labels) {
        double limit = JUMP * typicalStep(labels);
        List<Stretch> leaps = new ArrayList<>();
        int from = 1;
        while (limit > 0 && from < labels.length - 1) {
            int to = Math.abs(labels[from] - labels[from - 1]) > limit ? endOfLeap(labels, from, limit) : from;
            if (to > from) {
                leaps.add(new Stretch(from, to));
            }
            from = to + 1;
        }
        return leaps;
    }

    /** The row at which the series is abruptly back where it was, or {@code from} if there is none. */
    private static int endOfLeap(double[] labels, int from, double limit) {
        double before = median(Arrays.copyOfRange(labels, Math.max(0, from - FLANK_ROWS), from));
        double leap = labels[from] - before;
        int last = (int) Math.min(labels.length - 1, from + MOST_SHARE_IN_STRETCHES * labels.length);
        int to = from + 1;
        while (to < last && (labels[to] - before) / leap > 0.5) {
            to++;
        }
        boolean back = Math.abs(leap) > limit
                && Math.abs((labels[to] - before) / leap) < 0.5
                && (labels[to - 1] - labels[to]) * Math.signum(leap) > limit;
        return back ? to : from;
    }

    private static List<Stretch> rare(List<Stretch> events, Rows rows, List<Double> periods) {
        int covered = events.stream().mapToInt(Stretch::rows).sum();
        boolean common = covered > events.size()
                ? events.size() > MOST_STRETCHES || covered > MOST_SHARE_IN_STRETCHES * rows.count()
                : covered > Math.max(1, MOST_SHARE_OF_SPIKES * rows.count());
        if (common) {
            return List.of();
        }
        double[] starts = events.stream()
                .mapToDouble(event -> rows.points().get(event.from, Sampling.TIME))
                .toArray();
        double gap = Sampling.of(rows).gap();
        return IntStream.range(0, starts.length)
                .filter(at -> !recurs(
                        starts, at, periods, gap * Math.max(0.5, events.get(at).rows() / 4.0)))
                .mapToObj(events::get)
                .toList();
    }

    /** Whether another event lies a period away, or the event is one of three that are evenly spaced. */
    private static boolean recurs(double[] starts, int event, List<Double> periods, double slack) {
        for (int first = Math.max(0, event - 2); first <= event && first + 2 < starts.length; first++) {
            if (Math.abs(starts[first] - 2 * starts[first + 1] + starts[first + 2]) <= slack) {
                return true;
            }
        }
        return periods.stream()
                .filter(period -> period > 4 * slack)
                .flatMap(period -> Stream.of(starts[event] - period, starts[event] + period))
                .anyMatch(due -> {
                    int next = Arrays.binarySearch(starts, due - 2 * slack);
                    next = next < 0 ? -next - 1 : next;
                    return next < starts.length && starts[next] < due + 2 * slack;
                });
    }

    private static double typicalStep(double[] labels) {
        return 1.4826 * median(Vectors.of(labels.length - 1, row -> Math.abs(labels[row + 1] - labels[row])));
    }

    private static double median(double[] values) {
        return new Median().evaluate(values);
    }
}
