package io.copse.kernels.specialist.tucker;

import io.copse.kernels.covariance.Loops;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import java.util.Arrays;

/**
 * One axis's small matrices, for a kernel of variance 1: K among its grid points, the diagonal site variances D, and
 * C = (K + D)^-1. The belief's covariance is the Kronecker product of every axis's K - K C K.
 *
 * <p>The factor U is (K + ridge)^-1 V for parameters V, so that its functions change little with the length. It is then
 * orthonormalised, U'K U = I, which loses nothing as the core can undo it, and gives the core a standard normal prior.
 */
final class TuckerAxis {
    private static final double RIDGE = 0.01;

    final Matrix gram;
    final Matrix gramInverse;
    final double[] sites;
    final Matrix siteInverse;
    final Matrix factor;

    private final double[] grid;
    private final double length;
    private final Matrix ridgeInverse;
    private final Matrix rawFactor;
    private final Cholesky overlap;

    TuckerAxis(TuckerLayout layout, double[] parameters, int axis) {
        grid = layout.grids()[axis];
        length = Math.exp(parameters[RbfScales.LENGTHS + axis]);
        int size = grid.length;
        gram = gram(grid, length);
        int sitesAt = layout.sitesAt(axis);
        sites = Vectors.of(size, point -> Math.exp(parameters[sitesAt + point]));
        gramInverse = inverseWith(new double[size]);
        siteInverse = inverseWith(sites);
        ridgeInverse = inverseWith(Vectors.filled(size, RIDGE));
        rawFactor = ridgeInverse.times(new Matrix(
                Arrays.copyOfRange(parameters, layout.factorAt(axis), layout.factorAt(axis + 1)),
                size,
                layout.ranks()[axis]));
        overlap = Cholesky.of(Triangle.of(rawFactor.transposeTimes(gram.times(rawFactor))));
        factor = overlap.whitenRows(rawFactor.copy());
    }

    static Matrix gram(double[] grid, double length) {
        Matrix gram = covariances(grid, grid, length);
        for (int point = 0; point < grid.length; point++) {
            gram.add(point, point, RbfScales.JITTER);
        }
        return gram;
    }

    /** A row for each value, and a column for each grid point. */
    Matrix covariances(double[] values) {
        return covariances(values, grid, length);
    }

    double[] grid() {
        return grid;
    }

    /** The slope by the log length of a weighted sum of the covariances between some values and the grid. */
    double lengthSlope(double[] values, Matrix covariances, Matrix weights) {
        double sum = 0;
        for (int point = 0; point < grid.length; point++) {
            for (int row = 0; row < values.length; row++) {
                double gap = values[row] - grid[point];
                double covariance = covariances.get(row, point);
                sum += weights.get(row, point) * covariance * gap * gap;
            }
        }
        return sum / (length * length);
    }

    /** Turns the slope by the factor into that by V, and adds what it implies to the slope by K. Valid at the best core. */
    Matrix pullBack(Matrix byFactor, Matrix byGram) {
        Matrix byParameters = ridgeInverse.times(overlap.backSubstituteRows(byFactor.copy()));
        byGram.addProduct(-1, byParameters, false, rawFactor, true);
        return byParameters;
    }

    /** tr(C K) over the grid's size: the mean share of the prior variance that the belief removes. */
    double shrinkage() {
        return Vectors.dot(siteInverse.values(), gram.values()) / grid.length;
    }

    /**
     * ln |K + D| - ln |D| over the grid's size. It is multiplied by the size of the whole grid, so it must keep its digits
     * when tiny. This elimination therefore never adds the identity to D^-1/2 K D^-1/2.
     */
    double meanLogRatio() {
        int size = grid.length;
        double[] roots = Vectors.of(size, point -> 1 / Math.sqrt(sites[point]));
        Matrix excess = gram.copy().scaleRows(roots).transposed().scaleRows(roots);
        double sum = 0;
        for (int pivot = 0; pivot < size; pivot++) {
            sum += Math.log1p(excess.get(pivot, pivot));
            for (int column = pivot + 1; column < size; column++) {
                double multiple = excess.get(pivot, column) / (1 + excess.get(pivot, pivot));
                for (int row = pivot + 1; row < size; row++) {
                    excess.add(row, column, -multiple * excess.get(row, pivot));
                }
            }
        }
        return sum / size;
    }

    private Matrix inverseWith(double[] diagonal) {
        Triangle sum = Triangle.of(gram);
        for (int point = 0; point < diagonal.length; point++) {
            sum.addToDiagonal(point, diagonal[point]);
        }
        return Cholesky.of(sum).inverse().toSymmetric();
    }

    private static Matrix covariances(double[] values, double[] grid, double length) {
        Matrix covariances = Matrix.zeros(values.length, grid.length);
        for (int point = 0; point < grid.length; point++) {
            for (int row = 0; row < values.length; row++) {
                double gap = (values[row] - grid[point]) / length;
                double exponent = gap * gap / 2;
                covariances.set(row, point, exponent > Loops.LARGEST_EXPONENT ? 0 : Math.exp(-exponent));
            }
        }
        return covariances;
    }
}
