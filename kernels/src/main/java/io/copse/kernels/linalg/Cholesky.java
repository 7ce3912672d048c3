package io.copse.kernels.linalg;

import io.copse.kernels.data.Indices;
import java.util.Optional;

/** A positive definite matrix A as U'U, with U upper triangular. Immutable. */
public final class Cholesky {
    /** The jitters to try, as shares of the mean diagonal. The last still changes a posterior very little. */
    private static final double[] JITTERS = {0, 1e-10, 1e-8, 1e-6, 1e-4};

    private final Triangle upper;
    private final double jitter;

    private Cholesky(Triangle upper, double jitter) {
        this.upper = upper;
        this.jitter = jitter;
    }

    /**
     * Factorises a symmetric matrix, whose storage it takes over. If rounding has made the matrix indefinite, the least
     * jitter that mends it is added to the diagonal. Empty if none does.
     */
    public static Optional<Cholesky> attempt(Triangle symmetric) {
        double meanDiagonal = 0;
        for (int i = 0; i < symmetric.size(); i++) {
            meanDiagonal += symmetric.get(i, i) / symmetric.size();
        }
        if (Double.isFinite(meanDiagonal)) {
            for (double jitter : JITTERS) {
                if (symmetric.size() == 0 || Backends.CHOSEN.factor(symmetric, jitter * meanDiagonal)) {
                    return Optional.of(new Cholesky(symmetric, jitter));
                }
            }
        }
        return Optional.empty();
    }

    /** As {@link #attempt}, for a matrix that is positive semidefinite by construction. */
    public static Cholesky of(Triangle symmetric) {
        return attempt(symmetric)
                .orElseThrow(() -> new ArithmeticException("A covariance matrix of " + symmetric.size()
                        + " rows is not positive definite, even with " + JITTERS[JITTERS.length - 1]
                        + " of its diagonal added."));
    }

    public int size() {
        return upper.size();
    }

    /** The share of its mean diagonal that had to be added to A; usually 0. */
    public double jitter() {
        return jitter;
    }

    public double logDeterminant() {
        double sum = 0;
        for (int i = 0; i < size(); i++) {
            sum += Math.log(upper.get(i, i));
        }
        return 2 * sum;
    }

    /** A copy of U. */
    public Matrix upper() {
        return upper.toUpper();
    }

    /** The inverse of U' times b, whose squared length is b' A^-1 b. */
    public double[] whiten(double[] vector) {
        double[] factor = upper.values();
        double[] whitened = new double[size()];
        for (int j = 0; j < whitened.length; j++) {
            int start = Triangle.start(j);
            double rest = vector[j];
            for (int i = 0; i < j; i++) {
                rest -= factor[start + i] * whitened[i];
            }
            whitened[j] = rest / factor[start + j];
        }
        return whitened;
    }

    /** The inverse of U times b. After {@link #whiten}, this completes a solve. */
    public double[] backSubstitute(double[] vector) {
        double[] factor = upper.values();
        double[] solved = vector.clone();
        for (int j = size() - 1; j >= 0; j--) {
            int start = Triangle.start(j);
            double entry = solved[j] / factor[start + j];
            solved[j] = entry;
            for (int i = 0; i < j; i++) {
                solved[i] -= factor[start + i] * entry;
            }
        }
        return solved;
    }

    /** A^-1 b. */
    public double[] solve(double[] vector) {
        return backSubstitute(whiten(vector));
    }

    /** Applies {@link #whiten} to each row, in place, and returns the matrix. */
    public Matrix whitenRows(Matrix rows) {
        return solveRight(false, rows);
    }

    /** Applies {@link #backSubstitute} to each row, in place, and returns the matrix. */
    public Matrix backSubstituteRows(Matrix rows) {
        return solveRight(true, rows);
    }

    /** The whole inverse, which gradients of the log determinant need. */
    public Triangle inverse() {
        return size() == 0 ? upper : Backends.CHOSEN.invertFactored(upper);
    }

    /** The block of A^-1 in its last so many rows and columns, which costs only their cube. */
    public Triangle inverseOfLast(int count) {
        Triangle corner = Triangle.zeros(count);
        int skipped = size() - count;
        for (int j = 0; j < count; j++) {
            System.arraycopy(
                    upper.values(), Triangle.start(skipped + j) + skipped, corner.values(), Triangle.start(j), j + 1);
        }
        return new Cholesky(corner, jitter).inverse();
    }

    /** Some entries of the diagonal of A^-1. */
    public double[] inverseDiagonal(int[] indices) {
        // A solve costs n^2 operations an entry, and inverting U costs n^3 / 3.
        if (3L * indices.length > size()) {
            return Indices.select(Backends.CHOSEN.invert(upper).rowSquares(), indices);
        }
        Matrix units = Matrix.zeros(indices.length, size());
        for (int i = 0; i < indices.length; i++) {
            units.set(i, indices[i], 1);
        }
        return whitenRows(units).rowSquares();
    }

    private Matrix solveRight(boolean transposed, Matrix rows) {
        if (rows.columns() != size()) {
            throw new IllegalArgumentException("Rows of " + rows.columns() + " entries for a factor of " + size());
        }
        if (rows.values().length > 0) {
            Backends.CHOSEN.solveRight(upper, transposed, rows);
        }
        return rows;
    }
}
