package io.copse.kernels.specialist.changepoint;

import io.copse.kernels.data.Indices;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The values of one series, by ascending time. */
public record TimeSeries(double[] times, double[] values) implements Serializable {
    /** In median steps, each of which is about one deviation of independent noise. */
    private static final double SPIKE_STEPS = 5;

    public int count() {
        return times.length;
    }

    public TimeSeries slice(int from, int to) {
        return new TimeSeries(Arrays.copyOfRange(times, from, to), Arrays.copyOfRange(values, from, to));
    }

    List<TimeSeries> cutBefore(IntPredicate isStart) {
        List<TimeSeries> pieces = new ArrayList<>();
        for (int from = 0, to = 1; to <= count(); to++) {
            if (to == count() || isStart.test(to)) {
                pieces.add(slice(from, to));
                from = to;
            }
        }
        return pieces;
    }

    /** Less the rows that leap away from both neighbours by many times the usual step. */
    TimeSeries withoutSpikes() {
        double[] steps = IntStream.range(1, count())
                .mapToDouble(row -> Math.abs(values[row] - values[row - 1]))
                .sorted()
                .toArray();
        double limit = steps.length == 0 ? 0 : SPIKE_STEPS * steps[steps.length / 2];
        int[] kept = IntStream.range(0, count())
                .filter(row -> limit == 0
                        || row == 0
                        || row == steps.length
                        || Math.max(
                                        values[row] - Math.max(values[row - 1], values[row + 1]),
                                        Math.min(values[row - 1], values[row + 1]) - values[row])
                                <= limit)
                .toArray();
        return new TimeSeries(Indices.select(times, kept), Indices.select(values, kept));
    }
}
