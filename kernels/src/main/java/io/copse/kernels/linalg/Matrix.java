package io.copse.kernels.linalg;

import java.util.Arrays;

/**
 * A mutable dense matrix.
 *
 * @param values entry (i, j) is at {@code j * rows + i}
 */
public record Matrix(double[] values, int rows, int columns) {
    public Matrix {
        if ((long) rows * columns != values.length) {
            throw new IllegalArgumentException(values.length + " values for " + rows + " x " + columns);
        }
    }

    public static Matrix zeros(int rows, int columns) {
        return new Matrix(new double[Math.multiplyExact(rows, columns)], rows, columns);
    }

    public static Matrix identity(int size) {
        Matrix identity = zeros(size, size);
        for (int i = 0; i < size; i++) {
            identity.set(i, i, 1);
        }
        return identity;
    }

    /** One column that shares the given array. */
    public static Matrix ofColumn(double[] values) {
        return new Matrix(values, values.length, 1);
    }

    /** One row that shares the given array. */
    public static Matrix ofRow(double[] values) {
        return new Matrix(values, 1, values.length);
    }

    public double get(int row, int column) {
        return values[column * rows + row];
    }

    public void set(int row, int column, double value) {
        values[column * rows + row] = value;
    }

    public void add(int row, int column, double value) {
        values[column * rows + row] += value;
    }

    public Matrix copy() {
        return new Matrix(values.clone(), rows, columns);
    }

    /** A copy of one column. */
    public double[] column(int column) {
        return Arrays.copyOfRange(values, column * rows, (column + 1) * rows);
    }

    /** A copy of the block whose first entry is (row, column). */
    public Matrix block(int row, int column, int height, int width) {
        Matrix block = zeros(height, width);
        for (int j = 0; j < width; j++) {
            System.arraycopy(values, (column + j) * rows + row, block.values, j * height, height);
        }
        return block;
    }

    void setBlock(int row, int column, Matrix block) {
        for (int j = 0; j < block.columns; j++) {
            System.arraycopy(block.values, j * block.rows, values, (column + j) * rows + row, block.rows);
        }
    }

    /** Adds a matrix to the block whose first entry is (row, column). */
    public void addBlock(int row, int column, Matrix block) {
        for (int j = 0; j < block.columns; j++) {
            for (int i = 0; i < block.rows; i++) {
                add(row + i, column + j, block.get(i, j));
            }
        }
    }

    public Matrix transposed() {
        Matrix transposed = zeros(columns, rows);
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                transposed.set(j, i, get(i, j));
            }
        }
        return transposed;
    }

    /** Copies the upper triangle over the lower one, and returns this matrix. */
    public Matrix mirrorUpper() {
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < j; i++) {
                set(j, i, get(i, j));
            }
        }
        return this;
    }

    /** The sum of squares of each row. */
    public double[] rowSquares() {
        double[] sums = new double[rows];
        double[] column = new double[rows];
        for (int j = 0; j < columns; j++) {
            System.arraycopy(values, j * rows, column, 0, rows);
            for (int i = 0; i < rows; i++) {
                sums[i] += column[i] * column[i];
            }
        }
        return sums;
    }

    /** The inner product of each row with the same row of a matrix of the same shape. */
    public double[] rowDots(Matrix other) {
        double[] sums = new double[rows];
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                sums[i] += get(i, j) * other.get(i, j);
            }
        }
        return sums;
    }

    /** Multiplies every entry in place, and returns this matrix. */
    public Matrix scale(double factor) {
        for (int i = 0; i < values.length; i++) {
            values[i] *= factor;
        }
        return this;
    }

    /** Multiplies each row by its own factor in place, and returns this matrix. */
    public Matrix scaleRows(double[] factors) {
        for (int j = 0; j < columns; j++) {
            for (int i = 0; i < rows; i++) {
                values[j * rows + i] *= factors[i];
            }
        }
        return this;
    }

    /** A b. */
    public double[] times(double[] vector) {
        double[] sums = new double[rows];
        double[] column = new double[rows];
        for (int j = 0; j < columns; j++) {
            System.arraycopy(values, j * rows, column, 0, rows);
            double factor = vector[j];
            for (int i = 0; i < rows; i++) {
                sums[i] += factor * column[i];
            }
        }
        return sums;
    }

    /** A B. */
    public Matrix times(Matrix right) {
        return product(this, false, right, false);
    }

    /** A' B. */
    public Matrix transposeTimes(Matrix right) {
        return product(this, true, right, false);
    }

    /** A B'. */
    public Matrix timesTranspose(Matrix right) {
        return product(this, false, right, true);
    }

    /** Adds {@code factor} times the product of two matrices, either of which may be transposed. */
    public void addProduct(double factor, Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight) {
        int inner = left.width(transposeLeft);
        if (rows != left.height(transposeLeft)
                || columns != right.width(transposeRight)
                || inner != right.height(transposeRight)) {
            throw new IllegalArgumentException("The shapes of a matrix product do not agree");
        }
        if (values.length > 0 && inner > 0) {
            Backends.CHOSEN.addProduct(factor, left, transposeLeft, right, transposeRight, this);
        }
    }

    int height(boolean transposed) {
        return transposed ? columns : rows;
    }

    int width(boolean transposed) {
        return transposed ? rows : columns;
    }

    private static Matrix product(Matrix left, boolean transposeLeft, Matrix right, boolean transposeRight) {
        Matrix product = zeros(left.height(transposeLeft), right.width(transposeRight));
        product.addProduct(1, left, transposeLeft, right, transposeRight);
        return product;
    }
}
