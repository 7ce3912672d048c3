package io.copse.kernels.specialist.forest;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;

/**
 * A factor U'U that gains and loses a row and column in quadratic time. Unlike updates of an inverse, both edits are
 * backward stable, which matters here: with little noise the matrix is close to singular.
 */
final class EditableCholesky {
    private static final int SPARE_COLUMNS = 16;

    /** The rows of U. Entries left of the diagonal mean nothing. */
    private double[][] upper = new double[0][];

    private int size;

    /** Starts again from a fresh factor. */
    void reset(Cholesky factor) {
        Matrix fresh = factor.upper();
        reserve(factor.size());
        size = factor.size();
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                upper[i][j] = fresh.get(i, j);
            }
        }
    }

    /** Replaces b by the inverse of U' times b, and returns it. */
    double[] whiten(double[] vector) {
        for (int i = 0; i < size; i++) {
            double[] row = upper[i];
            double entry = vector[i] / row[i];
            vector[i] = entry;
            for (int j = i + 1; j < size; j++) {
                vector[j] -= entry * row[j];
            }
        }
        return vector;
    }

    /** Replaces b by the inverse of U times b, and returns it. */
    double[] backSubstitute(double[] vector) {
        for (int i = size - 1; i >= 0; i--) {
            double[] row = upper[i];
            double rest = vector[i];
            for (int j = i + 1; j < size; j++) {
                rest -= row[j] * vector[j];
            }
            vector[i] = rest / row[i];
        }
        return vector;
    }

    /**
     * Adds a last row and column.
     *
     * @param column its entries above the diagonal; overwritten
     * @param leastEigenvalue a lower bound for the new matrix, which keeps rounding from making a pivot negative
     */
    void append(double[] column, double diagonal, double leastEigenvalue) {
        whiten(column);
        reserve(size + 1);
        double pivot = diagonal;
        for (int i = 0; i < size; i++) {
            upper[i][size] = column[i];
            pivot -= column[i] * column[i];
        }
        upper[size][size] = Math.sqrt(Math.max(leastEigenvalue, pivot));
        size++;
    }

    /** Drops a row and column. Givens rotations fold the dropped row of U into those below it. */
    void remove(int index) {
        double[] dropped = upper[index];
        for (int i = index + 1; i < size; i++) {
            double[] row = upper[i];
            double length = Math.sqrt(row[i] * row[i] + dropped[i] * dropped[i]);
            double cosine = row[i] / length;
            double sine = dropped[i] / length;
            for (int j = i; j < size; j++) {
                double kept = row[j];
                row[j] = cosine * kept + sine * dropped[j];
                dropped[j] = cosine * dropped[j] - sine * kept;
            }
            upper[i - 1] = row;
        }
        upper[--size] = dropped;
        for (int i = 0; i < size; i++) {
            int from = Math.max(i, index);
            System.arraycopy(upper[i], from + 1, upper[i], from, size - from);
        }
    }

    private void reserve(int needed) {
        if (needed > upper.length) {
            double[][] old = upper;
            upper = new double[needed + SPARE_COLUMNS][];
            Arrays.setAll(upper, i -> i < old.length ? Arrays.copyOf(old[i], upper.length) : new double[upper.length]);
        }
    }
}
