package io.copse.kernels.statespace;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import java.util.Arrays;

/**
 * The few operations on state-sized matrices that a Kalman step needs. They are too small for a BLAS call to pay. Rows
 * are separate arrays and inner loops hold no sums, because only then does the JIT compiler vectorise them.
 */
final class Squares {
    private Squares() {}

    static double[][] identity(int width) {
        double[][] identity = new double[width][width];
        for (int i = 0; i < width; i++) {
            identity[i][i] = 1;
        }
        return identity;
    }

    static double[][] read(BinaryReader in, int width) {
        double[][] matrix = new double[width][];
        Arrays.setAll(matrix, row -> in.readDoubles(width));
        return matrix;
    }

    static void write(double[][] matrix, BinaryWriter out) {
        for (double[] row : matrix) {
            out.writeDoubles(row);
        }
    }

    static double[][] copyOf(double[][] matrix) {
        double[][] copy = new double[matrix.length][matrix.length];
        copy(matrix, copy);
        return copy;
    }

    static void copy(double[][] from, double[][] to) {
        for (int i = 0; i < from.length; i++) {
            System.arraycopy(from[i], 0, to[i], 0, from.length);
        }
    }

    /** {@code target += scale * vector}. */
    static void addScaled(double[] target, double scale, double[] vector) {
        if (target.length == StateLayout.UNROLLED) {
            target[0] += scale * vector[0];
            target[1] += scale * vector[1];
            target[2] += scale * vector[2];
            return;
        }
        for (int i = 0; i < target.length; i++) {
            target[i] += scale * vector[i];
        }
    }

    /** {@code target += firstScale * first + secondScale * second}. */
    static void addTwoScaled(double[] target, double firstScale, double[] first, double secondScale, double[] second) {
        if (target.length == StateLayout.UNROLLED) {
            addScaled(target, firstScale, first);
            addScaled(target, secondScale, second);
            return;
        }
        for (int i = 0; i < target.length; i++) {
            target[i] += firstScale * first[i] + secondScale * second[i];
        }
    }

    /** {@code target += scale * left * right}, entry by entry. */
    static void addProducts(double[] target, double scale, double[] left, double[] right) {
        for (int i = 0; i < target.length; i++) {
            target[i] += scale * left[i] * right[i];
        }
    }

    /** {@code product = matrix' * vector}; most matrices here are symmetric. */
    static void multiplyTransposed(double[][] matrix, double[] vector, double[] product) {
        if (vector.length == StateLayout.UNROLLED) {
            double[] first = matrix[0];
            double[] second = matrix[1];
            double[] third = matrix[2];
            product[0] = first[0] * vector[0] + second[0] * vector[1] + third[0] * vector[2];
            product[1] = first[1] * vector[0] + second[1] * vector[1] + third[1] * vector[2];
            product[2] = first[2] * vector[0] + second[2] * vector[1] + third[2] * vector[2];
            return;
        }
        Arrays.fill(product, 0);
        for (int i = 0; i < vector.length; i++) {
            if (vector[i] != 0) {
                addScaled(product, vector[i], matrix[i]);
            }
        }
    }

    /** {@code matrix += scale * left * right'}. */
    static void addOuter(double[][] matrix, double scale, double[] left, double[] right) {
        if (left.length == StateLayout.UNROLLED) {
            addScaled(matrix[0], scale * left[0], right);
            addScaled(matrix[1], scale * left[1], right);
            addScaled(matrix[2], scale * left[2], right);
            return;
        }
        for (int i = 0; i < left.length; i++) {
            if (left[i] != 0) {
                addScaled(matrix[i], scale * left[i], right);
            }
        }
    }
}
