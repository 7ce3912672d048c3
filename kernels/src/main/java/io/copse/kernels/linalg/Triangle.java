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
        return trailing(0);
    }

    public Matrix toSymmetric() {
        return toUpper().mirrorUpper();
    }

    /** The rows and columns from the given one on, with zeros below the diagonal. */
    Matrix trailing(int first) {
        int count = size - first;
        Matrix upper = Matrix.zeros(count, count);
        for (int j = 0; j < count; j++) {
            System.arraycopy(values, start(first + j) + first, upper.values(), j * count, j + 1);
        }
        return upper;
    }
}
