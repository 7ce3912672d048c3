package io.copse.kernels.lattice;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.linalg.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A separable Gaussian process on a grid with gaps (Fang and Gu, "The inverse Kalman filter"). We add a sparse
 * preconditioner to the paper's conjugate gradients, and a cheap upper bound to its one solve per variance. Cells are
 * numbered with the second axis running fastest. Safe for use by many threads.
 */
public final class GridGp {
    private static final int MOST_STEPS = 2000;

    private final GridKernel kernel;
    private final GridAxis first;
    private final GridAxis second;
    private final double[] weights;

    /** Predictions seldom need it, so it waits for the first solve. */
    private @Nullable Preconditioner preconditioner;

    /** The inverse covariance of the observed cells times a vector, and whether the tolerance was met. */
    public record Solution(double[] coefficients, boolean converged) {}

    /**
     * @param lines each axis's coordinates, ascending
     * @param weights the total weight of each cell's rows; 0 in a gap
     */
    public GridGp(GridKernel kernel, double[][] lines, double[] weights) {
        this.kernel = kernel;
        this.weights = weights;
        first = new GridAxis(lines[0], kernel.along(0));
        second = new GridAxis(lines[1], kernel.along(1));
    }

    /** Stops when the residual's norm is this share of the values'. Values in gaps are ignored. */
    public Solution solve(double[] values, double tolerance) {
        double[] solution = new double[weights.length];
        double[] residual = masked(values.clone());
        double goal = tolerance * tolerance * Vectors.dot(residual, residual);
        double[] direction = new double[weights.length];
        double alignment = 1;
        for (int step = 0; step < MOST_STEPS && Vectors.dot(residual, residual) > goal; step++) {
            double[] next = preconditioner().apply(residual);
            double nextAlignment = Vectors.dot(residual, next);
            Vectors.addScaled(next, nextAlignment / alignment, direction);
            direction = next;
            alignment = nextAlignment;
            double[] image = field(direction);
            for (int cell = 0; cell < image.length; cell++) {
                image[cell] = weights[cell] > 0 ? image[cell] + noise(cell) * direction[cell] : 0;
            }
            double stride = alignment / Vectors.dot(direction, image);
            Vectors.addScaled(solution, stride, direction);
            Vectors.addScaled(residual, -stride, image);
        }
        return new Solution(solution, Vectors.dot(residual, residual) <= goal);
    }

    /** The prior covariance times the coefficients: for those of the labels, the posterior mean of every cell. */
    public double[] field(double[] coefficients) {
        double[] field = multiplyRows(multiplyRows(coefficients, second), first);
        Arrays.setAll(field, cell -> kernel.variance() * field[cell]);
        return field;
    }

    /** The posterior mean anywhere, given the labels' coefficients and their {@link #field}. */
    public double mean(double x, double y, double[] coefficients, double[] field) {
        int row = first.lineAt(x);
        int column = second.lineAt(y);
        return row >= 0 && column >= 0
                ? field[row * second.size() + column]
                : Vectors.dot(covariances(x, y), coefficients);
    }

    /** The latent variance, by a solve of its own. */
    public double exactVariance(double x, double y, double tolerance) {
        double[] covariances = covariances(x, y);
        double explained =
                Vectors.dot(covariances, solve(covariances, tolerance).coefficients());
        return Math.max(0, kernel.variance() - explained);
    }

    /**
     * The latent variance given only a few dozen observed cells on all sides, which is never below the exact one.
     *
     * @param leftOut a cell to do without, or -1
     */
    public double localVariance(double x, double y, int leftOut) {
        int width = second.size();
        int[] cells = Neighbours.around(first.lineNear(x), second.lineNear(y), width, weights, leftOut);
        if (cells.length == 0) {
            return kernel.variance();
        }
        double[] alongFirst = first.correlationsAt(x);
        double[] alongSecond = second.correlationsAt(y);
        double[] withQuery = Arrays.stream(cells)
                .mapToDouble(cell -> alongFirst[cell / width] * alongSecond[cell % width])
                .toArray();
        double[] whitened = Cholesky.of(among(cells)).whiten(withQuery);
        return kernel.variance() * Math.max(0, 1 - Vectors.dot(whitened, whitened));
    }

    /** The covariance of observed cells, noise included, over the kernel's variance. */
    private Triangle among(int[] cells) {
        Triangle among = Triangle.zeros(cells.length);
        int[] rows = new int[cells.length];
        int[] columns = new int[cells.length];
        for (int j = 0, at = 0; j < cells.length; j++) {
            rows[j] = cells[j] / second.size();
            columns[j] = cells[j] % second.size();
            for (int i = 0; i <= j; i++) {
                among.values()[at++] = first.between(rows[j], rows[i]) * second.between(columns[j], columns[i]);
            }
            among.addToDiagonal(j, noise(cells[j]) / kernel.variance());
        }
        return among;
    }

    private synchronized Preconditioner preconditioner() {
        if (preconditioner == null) {
            preconditioner = new Preconditioner(weights, second.size(), this::among);
        }
        return preconditioner;
    }

    private double noise(int cell) {
        return kernel.noiseVariance() / weights[cell];
    }

    private double[] covariances(double x, double y) {
        double[] alongFirst = first.correlationsAt(x);
        double[] alongSecond = second.correlationsAt(y);
        double[] covariances = new double[weights.length];
        for (int row = 0, cell = 0; row < alongFirst.length; row++) {
            for (double correlation : alongSecond) {
                covariances[cell++] = kernel.variance() * alongFirst[row] * correlation;
            }
        }
        return covariances;
    }

    private double[] masked(double[] values) {
        Arrays.setAll(values, cell -> weights[cell] > 0 ? values[cell] : 0);
        return values;
    }

    /** Multiplies each row by the axis's correlations and returns the transpose. */
    private static double[] multiplyRows(double[] values, GridAxis axis) {
        int width = axis.size();
        int height = values.length / width;
        double[] transposed = new double[values.length];
        for (int row = 0; row < height; row++) {
            double[] result = axis.multiply(Arrays.copyOfRange(values, row * width, (row + 1) * width));
            for (int column = 0; column < width; column++) {
                transposed[column * height + row] = result[column];
            }
        }
        return transposed;
    }
}
