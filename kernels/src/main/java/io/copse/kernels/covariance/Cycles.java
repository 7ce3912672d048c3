package io.copse.kernels.covariance;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * The peaks of Schuster's periodogram along some axes. The likelihood has a maximum near every frequency that fits a little,
 * so a search has to start beside the right one.
 */
final class Cycles {
    private static final int MOST_ROWS = 2048;

    /** The most cycles across an axis's range that are looked for. */
    private static final int MOST_CYCLES = 512;

    private static final int STEPS_PER_CYCLE = 8;

    /**
     * @param frequency in radians per unit
     */
    record AxisPeak(int axis, double frequency, double power) {}

    private Cycles() {}

    /** The peaks along the given axes, strongest first; at least one for each axis. */
    static List<AxisPeak> peaks(Rows sample, int[] axes) {
        Rows rows = sample.select(Indices.range(Math.min(MOST_ROWS, sample.count())));
        List<AxisPeak> peaks = new ArrayList<>();
        for (int axis : axes) {
            double[] positions = rows.points().column(axis);
            double[] distinct = Arrays.stream(positions).sorted().distinct().toArray();
            double range = distinct.length > 1 ? distinct[distinct.length - 1] - distinct[0] : 1;
            double step = 2 * Math.PI / range / STEPS_PER_CYCLE;
            // Evenly spaced rows cannot tell more cycles than half their number from fewer.
            int steps = STEPS_PER_CYCLE * Math.min(MOST_CYCLES, distinct.length / 2);
            double[] power = Periodogram.power(
                    positions, Periodogram.detrended(positions, rows.labels()), 0, step / (2 * Math.PI), steps);
            peaks.add(new AxisPeak(axis, STEPS_PER_CYCLE * step, 0));
            for (int at = 1; at + 1 < steps; at++) {
                if (power[at] > power[at - 1] && power[at] >= power[at + 1]) {
                    peaks.add(new AxisPeak(axis, at * step, power[at]));
                }
            }
        }
        peaks.sort(Comparator.comparingDouble(AxisPeak::power).reversed());
        return peaks;
    }
}
