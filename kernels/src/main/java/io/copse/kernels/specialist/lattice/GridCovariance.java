package io.copse.kernels.specialist.lattice;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;

/** A {@link GridKernel} on a complete grid, without noise. Cells are numbered with the second axis running fastest. */
final class GridCovariance {
    private final double[] variances;
    private final GridAxis[] firsts;
    private final GridAxis[] seconds;
    private final int height;
    private final int width;

    GridCovariance(GridKernel kernel, double[][] lines) {
        variances = kernel.terms().stream()
                .mapToDouble(GridKernel.SeparableTerm::variance)
                .toArray();
        firsts = axes(kernel, lines, 0);
        seconds = axes(kernel, lines, 1);
        height = lines[0].length;
        width = lines[1].length;
    }

    /** By a value for each cell, in linear time. */
    double[] multiply(double[] values) {
        double[][] rows = new double[height][];
        Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * width, (row + 1) * width));
        double[][] columns = transposed(rows);
        double[] product = new double[values.length];
        for (int term = 0; term < variances.length; term++) {
            double[][] part = firsts[term].multiply(transposed(seconds[term].multiply(columns)));
            for (int row = 0; row < height; row++) {
                for (int column = 0; column < width; column++) {
                    product[row * width + column] += variances[term] * part[row][column];
                }
            }
        }
        return product;
    }

    Triangle among(int[] cells) {
        Triangle among = Triangle.zeros(cells.length);
        int[] rows = Arrays.stream(cells).map(cell -> cell / width).toArray();
        int[] columns = Arrays.stream(cells).map(cell -> cell % width).toArray();
        for (int term = 0; term < variances.length; term++) {
            for (int j = 0, at = 0; j < cells.length; j++) {
                double[] alongFirst = firsts[term].correlationsOf(rows[j]);
                double[] alongSecond = seconds[term].correlationsOf(columns[j]);
                for (int i = 0; i <= j; i++) {
                    among.values()[at++] += variances[term] * alongFirst[rows[i]] * alongSecond[columns[i]];
                }
            }
        }
        return among;
    }

    /** Of any point with some cells. */
    double[] between(double x, double y, int[] cells) {
        double[] covariances = new double[cells.length];
        for (int term = 0; term < variances.length; term++) {
            double[] alongFirst = firsts[term].correlationsAt(x);
            double[] alongSecond = seconds[term].correlationsAt(y);
            for (int i = 0; i < cells.length; i++) {
                covariances[i] += variances[term] * alongFirst[cells[i] / width] * alongSecond[cells[i] % width];
            }
        }
        return covariances;
    }

    /** What {@link #multiply} would give at any point. */
    double multiplyAt(double x, double y, double[] values) {
        double sum = 0;
        double[] line = new double[width];
        for (int term = 0; term < variances.length; term++) {
            double[] alongFirst = firsts[term].correlationsAt(x);
            double[] collapsed = new double[width];
            for (int row = 0; row < height; row++) {
                System.arraycopy(values, row * width, line, 0, width);
                Vectors.addScaled(collapsed, alongFirst[row], line);
            }
            sum += variances[term] * Vectors.dot(collapsed, seconds[term].correlationsAt(y));
        }
        return sum;
    }

    private static GridAxis[] axes(GridKernel kernel, double[][] lines, int axis) {
        return kernel.terms().stream()
                .map(term -> new GridAxis(lines[axis], term.along(axis)))
                .toArray(GridAxis[]::new);
    }

    private static double[][] transposed(double[][] rows) {
        double[][] columns = new double[rows[0].length][rows.length];
        for (int column = 0; column < columns.length; column++) {
            for (int row = 0; row < rows.length; row++) {
                columns[column][row] = rows[row][column];
            }
        }
        return columns;
    }
}
