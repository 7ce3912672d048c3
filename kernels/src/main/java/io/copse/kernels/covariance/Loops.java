package io.copse.kernels.covariance;

import java.util.Arrays;

/**
 * The inner loops of kernel evaluation, over the first {@code count} entries of each array. Each is short, free of
 * branches and indexed from zero, which is what the JIT needs to turn it into SIMD instructions.
 */
public final class Loops {
    /** The largest argument of {@link #expOfNegative}. The result, 4e-18, is lost in rounding but is not subnormal. */
    public static final double LARGEST_EXPONENT = 40;

    private Loops() {}

    /** The squared distance from each of the points, given axis by axis, to an origin. */
    static void squaredDistances(double[][] points, double[] origin, double[] sums, int count) {
        Arrays.fill(sums, 0, count, 0);
        addSquaredDistances(points, origin, 0, sums, count);
    }

    static void addSquaredDistances(double[][] points, double[] origin, int firstAxis, double[] sums, int count) {
        int axis = firstAxis;
        for (; axis + 1 < points.length; axis += 2) {
            addSquaredGaps(points[axis], origin[axis], points[axis + 1], origin[axis + 1], sums, count);
        }
        if (axis < points.length) {
            addSquaredGaps(points[axis], origin[axis], sums, count);
        }
    }

    /** The square root of {@code factor} times each value, or {@link #LARGEST_EXPONENT} if that is less. */
    static void cappedRoots(double factor, double[] values, double[] results, int count) {
        for (int i = 0; i < count; i++) {
            results[i] = Math.min(LARGEST_EXPONENT, Math.sqrt(factor * values[i]));
        }
    }

    /** As {@link #cappedRoots}, without the root. */
    static void cappedMultiples(double factor, double[] values, double[] results, int count) {
        for (int i = 0; i < count; i++) {
            results[i] = Math.min(LARGEST_EXPONENT, factor * values[i]);
        }
    }

    /**
     * exp(-x) to within 2e-14, as the 64th power of a Taylor polynomial in x / 64. The JIT calls {@link Math#exp} one
     * number at a time.
     */
    public static void expOfNegative(double[] exponents, double[] results, int count) {
        for (int i = 0; i < count; i++) {
            double x = exponents[i] * (-1.0 / 64);
            results[i] = 1.0 / 24 + x * (1.0 / 120 + x * (1.0 / 720 + x * (1.0 / 5040 + x * (1.0 / 40_320))));
        }
        for (int i = 0; i < count; i++) {
            double x = exponents[i] * (-1.0 / 64);
            results[i] = 1 + x * (1 + x * (1.0 / 2 + x * (1.0 / 6 + x * results[i])));
        }
        for (int i = 0; i < count; i++) {
            double second = results[i] * results[i];
            double fourth = second * second;
            double eighth = fourth * fourth;
            double sixteenth = eighth * eighth;
            double thirtySecond = sixteenth * sixteenth;
            results[i] = thirtySecond * thirtySecond;
        }
    }

    /** Sets each result to a multiplier times {@code constant + linear x + quadratic x^2}. */
    static void timesQuadratic(
            double[] multipliers,
            double[] x,
            double constant,
            double linear,
            double quadratic,
            double[] results,
            int count) {
        for (int i = 0; i < count; i++) {
            results[i] = multipliers[i] * (constant + x[i] * (linear + x[i] * quadratic));
        }
    }

    static void multiply(double[] products, double[] factors, int count) {
        for (int i = 0; i < count; i++) {
            products[i] *= factors[i];
        }
    }

    public static void addMultiples(double[] sums, double factor, double[] values, int count) {
        for (int i = 0; i < count; i++) {
            sums[i] += factor * values[i];
        }
    }

    private static void addSquaredGaps(double[] values, double origin, double[] sums, int count) {
        for (int i = 0; i < count; i++) {
            double gap = values[i] - origin;
            sums[i] += gap * gap;
        }
    }

    /** Two axes at a time halve the stores, which are what limits this loop. */
    private static void addSquaredGaps(
            double[] first, double firstOrigin, double[] second, double secondOrigin, double[] sums, int count) {
        for (int i = 0; i < count; i++) {
            double firstGap = first[i] - firstOrigin;
            double secondGap = second[i] - secondOrigin;
            sums[i] += firstGap * firstGap + secondGap * secondGap;
        }
    }
}
