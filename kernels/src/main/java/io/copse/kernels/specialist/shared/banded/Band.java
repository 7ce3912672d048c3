package io.copse.kernels.specialist.shared.banded;

import io.copse.kernels.data.Vectors;

/**
 * A mutable square matrix that is zero beyond some diagonals. A symmetric one is held by its lower half.
 *
 * @param lower the diagonals below the main one, as {@code upper} counts those above
 * @param values row after row, each with room for all the diagonals
 */
public record Band(int size, int lower, int upper, double[] values) {
    public static Band zeros(int size, int lower, int upper) {
        return new Band(size, lower, upper, new double[Math.multiplyExact(size, lower + upper + 1)]);
    }

    /** A band of the matrix with the given entries. */
    public static Band of(int size, int lower, int upper, Entries entries) {
        Band band = zeros(size, lower, upper);
        for (int row = 0; row < size; row++) {
            for (int column = band.first(row); column <= band.last(row); column++) {
                band.values[band.origin(row) + column] = entries.at(row, column);
            }
        }
        return band;
    }

    /** A matrix as a function. */
    public interface Entries {
        double at(int row, int column);
    }

    /** A band of {@code left right'}. */
    public static Band outer(double[] left, double[] right, int lower, int upper) {
        return of(left.length, lower, upper, (row, column) -> left[row] * right[column]);
    }

    /** Zero outside the band. */
    public double get(int row, int column) {
        return column < first(row) || column > last(row) ? 0 : values[origin(row) + column];
    }

    /** Within the band. */
    public void add(int row, int column, double value) {
        values[origin(row) + column] += value;
    }

    public double[] diagonal() {
        return Vectors.of(size, row -> get(row, row));
    }

    public Band copy() {
        return new Band(size, lower, upper, values.clone());
    }

    public Band transposed() {
        return of(size, upper, lower, (row, column) -> get(column, row));
    }

    public double[] times(double[] vector) {
        return Vectors.of(
                size, row -> dot(values, origin(row) + first(row), vector, first(row), last(row) + 1 - first(row)));
    }

    /** The whole product, whose bandwidths are the sums of the factors'. */
    public Band times(Band right) {
        return times(right, Math.min(size - 1, lower + right.lower), Math.min(size - 1, upper + right.upper));
    }

    /** A band of the product. */
    public Band times(Band right, int keptLower, int keptUpper) {
        return of(size, keptLower, keptUpper, (row, column) -> {
            double sum = 0;
            for (int inner = first(row); inner <= last(row); inner++) {
                sum += get(row, inner) * right.get(inner, column);
            }
            return sum;
        });
    }

    int first(int row) {
        return Math.max(0, row - lower);
    }

    int last(int row) {
        return Math.min(size - 1, row + upper);
    }

    /** Where a row's entry in column 0 would lie. */
    int origin(int row) {
        return row * (lower + upper) + lower;
    }

    /** Four sums let the processor overlap the additions. */
    static double dot(double[] left, int leftFrom, double[] right, int rightFrom, int count) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int at = 0;
        for (; at + 3 < count; at += 4) {
            first += left[leftFrom + at] * right[rightFrom + at];
            second += left[leftFrom + at + 1] * right[rightFrom + at + 1];
            third += left[leftFrom + at + 2] * right[rightFrom + at + 2];
            fourth += left[leftFrom + at + 3] * right[rightFrom + at + 3];
        }
        for (; at < count; at++) {
            first += left[leftFrom + at] * right[rightFrom + at];
        }
        return (first + second) + (third + fourth);
    }

    static void addScaled(double[] target, int targetFrom, double scale, double[] source, int sourceFrom, int count) {
        for (int at = 0; at < count; at++) {
            target[targetFrom + at] += scale * source[sourceFrom + at];
        }
    }
}
