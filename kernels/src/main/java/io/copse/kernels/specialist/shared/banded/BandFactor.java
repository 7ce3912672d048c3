package io.copse.kernels.specialist.shared.banded;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import java.util.Arrays;
import java.util.Optional;

/** A positive definite banded matrix Q as L L', with L lower triangular and as narrow. */
public record BandFactor(Band root) {
    /** From the lower half of Q, which is left as it is. Empty if Q is not positive definite. */
    public static Optional<BandFactor> attempt(Band symmetric) {
        Band root = symmetric.copy();
        double[] values = root.values();
        for (int row = 0; row < root.size(); row++) {
            int origin = root.origin(row);
            int from = root.first(row);
            // Leading zeros stay zero, and a reordered graph has many.
            while (from < row && values[origin + from] == 0) {
                from++;
            }
            for (int column = from; column <= row; column++) {
                double left = values[origin + column]
                        - Band.dot(values, origin + from, values, root.origin(column) + from, column - from);
                if (column == row && !(left > 0 && Double.isFinite(left))) {
                    return Optional.empty();
                }
                values[origin + column] = column == row ? Math.sqrt(left) : left / values[root.origin(column) + column];
            }
        }
        return Optional.of(new BandFactor(root));
    }

    /** Undoes {@link #inverseBand}, as in Adam et al. (2020), "Doubly sparse variational Gaussian processes". */
    public static BandFactor fromInverseBand(Band inverse) {
        Band root = Band.zeros(inverse.size(), inverse.lower(), 0);
        for (int column = 0; column < root.size(); column++) {
            double[] solved = firstColumnOfInverse(window(inverse, column));
            for (int below = 0; below < solved.length; below++) {
                root.add(column + below, column, solved[below] / Math.sqrt(solved[0]));
            }
        }
        return new BandFactor(root);
    }

    public double logDeterminant() {
        return 2 * Arrays.stream(root.diagonal()).map(Math::log).sum();
    }

    /** The inverse of L times b. */
    public double[] whiten(double[] vector) {
        double[] solved = new double[vector.length];
        for (int row = 0; row < solved.length; row++) {
            int from = root.first(row);
            solved[row] = (vector[row] - Band.dot(root.values(), root.origin(row) + from, solved, from, row - from))
                    / root.get(row, row);
        }
        return solved;
    }

    /** The inverse of L' times b. It turns white noise into a draw whose precision is Q. */
    public double[] backSubstitute(double[] vector) {
        double[] solved = vector.clone();
        for (int row = solved.length - 1; row >= 0; row--) {
            int from = root.first(row);
            solved[row] /= root.get(row, row);
            Band.addScaled(solved, from, -solved[row], root.values(), root.origin(row) + from, row - from);
        }
        return solved;
    }

    public double[] solve(double[] vector) {
        return backSubstitute(whiten(vector));
    }

    /** A band of the inverse of L times B. */
    public Band whiten(Band right, int lower, int upper) {
        Band solved = Band.zeros(root.size(), lower, Math.max(upper, right.upper()));
        for (int row = 0; row < root.size(); row++) {
            for (int column = solved.first(row); column <= solved.last(row); column++) {
                double left = right.get(row, column);
                for (int inner = root.first(row); inner < row; inner++) {
                    left -= root.get(row, inner) * solved.get(inner, column);
                }
                solved.add(row, column, left / root.get(row, row));
            }
        }
        return Band.of(root.size(), lower, upper, solved::get);
    }

    /** The lower half of the inverse of Q, within Q's band (Takahashi, Fagan and Chin, 1973). */
    public Band inverseBand() {
        Band inverse = Band.zeros(root.size(), root.lower(), 0);
        double[] values = inverse.values();
        double[] below = new double[root.lower()];
        double[] product = new double[root.lower()];
        for (int column = root.size() - 1; column >= 0; column--) {
            int count = Math.min(root.lower(), root.size() - 1 - column);
            double pivot = root.get(column, column);
            for (int at = 0; at < count; at++) {
                below[at] = root.values()[root.origin(column + 1 + at) + column] / pivot;
                int from = inverse.origin(column + 1 + at) + column + 1;
                product[at] = Band.dot(values, from, below, 0, at + 1);
                if (below[at] != 0) {
                    Band.addScaled(product, 0, below[at], values, from, at);
                }
            }
            for (int at = 0; at < count; at++) {
                values[inverse.origin(column + 1 + at) + column] = -product[at];
            }
            values[inverse.origin(column) + column] = 1 / (pivot * pivot) + Band.dot(below, 0, product, 0, count);
        }
        return inverse;
    }

    /** The factor of the dense block of a symmetric band that starts at a column. */
    static Cholesky window(Band symmetric, int column) {
        Triangle block = Triangle.zeros(Math.min(symmetric.lower() + 1, symmetric.size() - column));
        for (int later = 0; later < block.size(); later++) {
            for (int earlier = 0; earlier <= later; earlier++) {
                block.set(earlier, later, symmetric.get(column + later, column + earlier));
            }
        }
        return Cholesky.of(block);
    }

    static double[] firstColumnOfInverse(Cholesky factor) {
        return factor.solve(Vectors.of(factor.size(), at -> at == 0 ? 1 : 0));
    }
}
