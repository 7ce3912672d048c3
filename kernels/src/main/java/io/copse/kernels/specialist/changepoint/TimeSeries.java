package io.copse.kernels.specialist.changepoint;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/** The values of one series, by ascending time. */
public record TimeSeries(double[] times, double[] values) implements Serializable {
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
}
