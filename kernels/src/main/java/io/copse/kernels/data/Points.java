package io.copse.kernels.data;

import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A block of points in one row-major array.
 *
 * @param values coordinate {@code j} of point {@code i} is at {@code i * dimensions + j}
 */
public record Points(double[] values, int count, int dimensions) implements Serializable {
    public Points {
        if ((long) count * dimensions != values.length) {
            throw new IllegalArgumentException(values.length + " values for " + count + " x " + dimensions);
        }
    }

    public static Points zeros(int count, int dimensions) {
        return new Points(new double[Math.multiplyExact(count, dimensions)], count, dimensions);
    }

    public double get(int point, int dimension) {
        return values[point * dimensions + dimension];
    }

    public void set(int point, int dimension, double value) {
        values[point * dimensions + dimension] = value;
    }

    /** A copy of one coordinate of every point. */
    public double[] column(int dimension) {
        double[] column = new double[count];
        for (int i = 0; i < count; i++) {
            column[i] = values[i * dimensions + dimension];
        }
        return column;
    }

    /** A copy of some coordinates of every point, in the given order. */
    public Points columns(int[] kept) {
        Points columns = zeros(count, kept.length);
        Arrays.setAll(columns.values, at -> get(at / kept.length, kept[at % kept.length]));
        return columns;
    }

    /** The smallest value in each dimension, ignoring NaN; infinite if there is none. */
    public double[] least() {
        return extremes(1);
    }

    /** The largest value in each dimension, ignoring NaN; infinite if there is none. */
    public double[] greatest() {
        return extremes(-1);
    }

    private double[] extremes(double sign) {
        double[] extremes = Vectors.filled(dimensions, sign * Double.POSITIVE_INFINITY);
        for (int start = 0; start < values.length; start += dimensions) {
            for (int dimension = 0; dimension < dimensions; dimension++) {
                if (sign * values[start + dimension] < sign * extremes[dimension]) {
                    extremes[dimension] = values[start + dimension];
                }
            }
        }
        return extremes;
    }

    /** For each point, the index of the first one with the same coordinates. */
    public int[] firstEqual() {
        // A buffer's own hash drops every fraction, so all points of a unit square would collide.
        record HashedPoint(long hash, DoubleBuffer coordinates) {}
        Map<HashedPoint, Integer> firsts = new HashMap<>();
        int[] firstEqual = new int[count];
        for (int i = 0; i < count; i++) {
            long hash = 0;
            for (int dimension = 0; dimension < dimensions; dimension++) {
                hash = Hashes.combineNumber(hash, get(i, dimension));
            }
            Integer earlier =
                    firsts.putIfAbsent(new HashedPoint(hash, DoubleBuffer.wrap(values, i * dimensions, dimensions)), i);
            firstEqual[i] = earlier == null ? i : earlier;
        }
        return firstEqual;
    }

    /** A copy of the given points, in the given order. */
    public Points select(int[] indices) {
        Points selected = zeros(indices.length, dimensions);
        for (int i = 0; i < indices.length; i++) {
            System.arraycopy(values, indices[i] * dimensions, selected.values, i * dimensions, dimensions);
        }
        return selected;
    }
}
