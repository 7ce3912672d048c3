package io.copse.kernels.linalg;

/**
 * The upper triangle of a symmetric or triangular matrix, packed column after column into half the memory.
 *
 * @param values entry (i, j), for i up to j, is at {@code start(j) + i}
 */
public record Triangle(double[] values, int size) {
    public static Triangle zeros(int size) {
        return new Triangle(new double[Math.toIntExact(size * (size + 1L) / 2)], size);
    }

    /** A copy of the upper triangle of a square matrix. */
    public static Triangle of(Matrix square) {
        Triangle upper = zeros(square.rows());
        for (int j = 0; j < upper.size; j++) {
            System.arraycopy(square.values(), j * upper.size, upper.values, start(j), j + 1);
        }
        return upper;
    }

    /** Where a column's {@code column + 1} entries begin. */
    public static int start(int column) {
        return (int) (column * (column + 1L) / 2);
    }

    /** An entry on or above the diagonal. */
    public double get(int row, int column) {
        return values[start(column) + row];
    }

    public void addToDiagonal(int index, double value) {
        values[start(index) + index] += value;
    }

    /** A square matrix with zeros below the diagonal. */
    public Matrix toUpper() {
        Matrix upper = Matrix.zeros(size, size);
        for (int j = 0; j < size; j++) {
            System.arraycopy(values, start(j), upper.values(), j * size, j + 1);
        }
        return upper;
    }

    public Matrix toSymmetric() {
        return toUpper().mirrorUpper();
    }

    /** The sum of squares of each row, with zeros below the diagonal. */
    double[] rowSquares() {
        double[] sums = new double[size];
        double[] column = new double[size];
        for (int j = 0; j < size; j++) {
            System.arraycopy(values, start(j), column, 0, j + 1);
            for (int i = 0; i <= j; i++) {
                sums[i] += column[i] * column[i];
            }
        }
        return sums;
    }

    /** An entry on or above the diagonal. */
    public void set(int row, int column, double value) {
        values[start(column) + row] = value;
    }
}
