package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import java.util.Arrays;

/** Curves that are straight between some ascending times, and flat beyond them. */
final class Knots {
    private Knots() {}

    /** At most so many of the times, evenly by rank, with both ends. */
    static double[] among(double[] times, int most) {
        int count = Math.min(most, times.length);
        return Vectors.of(
                count, knot -> times[(int) Math.round((double) knot * (times.length - 1) / Math.max(1, count - 1))]);
    }

    /** Each knot's share of a curve's value. A missing time has none. */
    static double[] shares(double[] knots, double time) {
        double[] shares = new double[knots.length];
        if (knots.length == 0 || Double.isNaN(time)) {
            return shares;
        }
        int found = Arrays.binarySearch(knots, time);
        int after = found < 0 ? -found - 1 : found;
        if (after == 0 || after == knots.length) {
            shares[Math.min(after, knots.length - 1)] = 1;
        } else {
            shares[after] = (time - knots[after - 1]) / (knots[after] - knots[after - 1]);
            shares[after - 1] = 1 - shares[after];
        }
        return shares;
    }
}
