package io.copse.kernels.data;

import java.util.Arrays;
import java.util.stream.DoubleStream;

/** The ascending positions of a grid's lines along one axis. */
public final class GridLines {
    /** How far from a whole number of steps a gap may be, for coordinates that were rounded. */
    private static final double STEP_TOLERANCE = 0.02;

    private GridLines() {}

    /** The first line not before the coordinate; failing that, the last. */
    public static int near(double[] lines, double coordinate) {
        int found = Arrays.binarySearch(lines, coordinate);
        return found >= 0 ? found : Math.min(-found - 1, lines.length - 1);
    }

    /** The mean distance between neighbours, or 1 for a single line. */
    public static double spacing(double[] lines) {
        return lines.length > 1 ? (lines[lines.length - 1] - lines[0]) / (lines.length - 1) : 1;
    }

    /** Evenly spaced lines with the absent ones put back, unless that would more than double them. Others stay as they are. */
    public static double[] completed(double[] lines) {
        double[] gaps = Vectors.of(lines.length - 1, at -> lines[at + 1] - lines[at]);
        double step = Arrays.stream(gaps).min().orElse(1);
        double[] steps = Arrays.stream(gaps).map(gap -> gap / step).toArray();
        if (Arrays.stream(steps).sum() > 2.0 * lines.length
                || Arrays.stream(steps).anyMatch(count -> Math.abs(count - Math.rint(count)) > STEP_TOLERANCE)) {
            return lines;
        }
        DoubleStream.Builder all = DoubleStream.builder();
        for (int at = 0; at < gaps.length; at++) {
            long parts = Math.round(steps[at]);
            for (int part = 0; part < parts; part++) {
                all.add(lines[at] + gaps[at] * part / parts);
            }
        }
        return all.add(lines[lines.length - 1]).build().toArray();
    }
}
