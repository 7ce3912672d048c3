package io.copse.kernels.linalg;

import java.util.Arrays;

/** The fallback. Columns are held in arrays of their own, since the JIT vectorises only loops without offsets. */
final class JavaBlas implements Backend {
    @Override
    public String name() {
        return "Java";
    }

    @Override
    public boolean factor(Triangle symmetric, double jitter) {
        int size = symmetric.size();
        double[][] rows = columnsOf(symmetric.toSymmetric());
        for (int i = 0; i < size; i++) {
            double[] row = rows[i];
            row[i] += jitter;
            for (int k = 0; k < i; k++) {
                addMultiple(row, -rows[k][i], rows[k], i, size);
            }
            if (!(row[i] > 0)) {
                return false;
            }
            scale(row, 1 / Math.sqrt(row[i]));
        }
        for (int j = 0; j < size; j++) {
            for (int i = 0; i <= j; i++) {
                symmetric.values()[Triangle.start(j) + i] = rows[i][j];
            }
        }
        return true;
    }

    @Override
    public Triangle invert(Triangle upper) {
        return Triangle.of(matrixOf(inverseColumns(upper)));
    }

    @Override
    public Triangle invertFactored(Triangle upper) {
        double[][] root = inverseColumns(upper);
        double[][] inverse = new double[root.length][root.length];
        for (int j = 0; j < root.length; j++) {
            for (int k = j; k < root.length; k++) {
                addMultiple(inverse[j], root[k][j], root[k], 0, j + 1);
            }
        }
        return Triangle.of(matrixOf(inverse));
    }

    @Override
    public void solveRight(Triangle upper, boolean transposed, Matrix rows) {
        double[][] columns = columnsOf(rows);
        int size = upper.size();
        for (int step = 0; step < size; step++) {
            int j = transposed ? size - 1 - step : step;
            for (int k = transposed ? j + 1 : 0; k < (transposed ? size : j); k++) {
                addMultiple(columns[j], -upper.get(Math.min(j, k), Math.max(j, k)), columns[k], 0, rows.rows());
            }
            scale(columns[j], 1 / upper.get(j, j));
            System.arraycopy(columns[j], 0, rows.values(), j * rows.rows(), rows.rows());
        }
    }

    @Override
    public void addProduct(
            double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight, Matrix sum) {
        double[][] columns = columnsOf(transposeLeft ? left.transposed() : left);
        for (int j = 0; j < sum.columns(); j++) {
            double[] column = sum.column(j);
            for (int k = 0; k < columns.length; k++) {
                double entry = transposeRight ? right.get(j, k) : right.get(k, j);
                addMultiple(column, factor * entry, columns[k], 0, column.length);
            }
            System.arraycopy(column, 0, sum.values(), j * column.length, column.length);
        }
    }

    private static double[][] inverseColumns(Triangle upper) {
        double[][] columns = new double[upper.size()][upper.size()];
        for (int j = 0; j < columns.length; j++) {
            columns[j][j] = 1;
            for (int k = 0; k < j; k++) {
                addMultiple(columns[j], -upper.get(k, j), columns[k], 0, k + 1);
            }
            scale(columns[j], 1 / upper.get(j, j));
        }
        return columns;
    }

    private static void addMultiple(double[] sum, double factor, double[] values, int from, int to) {
        for (int i = from; i < to; i++) {
            sum[i] += factor * values[i];
        }
    }

    private static void scale(double[] values, double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
    }

    private static double[][] columnsOf(Matrix matrix) {
        double[][] columns = new double[matrix.columns()][];
        Arrays.setAll(columns, matrix::column);
        return columns;
    }

    private static Matrix matrixOf(double[][] square) {
        Matrix matrix = Matrix.zeros(square.length, square.length);
        for (int j = 0; j < square.length; j++) {
            System.arraycopy(square[j], 0, matrix.values(), j * square.length, square.length);
        }
        return matrix;
    }
}
