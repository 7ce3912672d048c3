package io.copse.kernels.specialist.lattice;

import io.copse.kernels.data.GridLines;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.ResidualNorm;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.StoppingRule;
import io.copse.kernels.specialist.shared.solve.VecchiaPreconditioner;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian process on a grid with gaps (Fang and Gu, "The inverse Kalman filter"). We add a sparse preconditioner to
 * the paper's conjugate gradients, and a cheap upper bound to its one solve per variance. Cells are numbered with the
 * second axis running fastest. Safe for use by many threads.
 */
public final class GridGp {
    /** As the hole of {@link #nearby}: use every observed cell. */
    public static final int NO_HOLE = -1;

    private static final int MOST_STEPS = 2000;
    private static final int PREDECESSORS = 20;

    private final GridKernel kernel;
    private final double[][] lines;
    private final GridCovariance covariance;
    private final double[] weights;

    /** Predictions seldom need it, so it waits for the first solve. */
    private @Nullable VecchiaPreconditioner preconditioner;

    /** The inverse covariance of the observed cells times a vector, and whether the tolerance was met. */
    public record GridSolution(double[] coefficients, boolean converged) {}

    /**
     * The latent function at a point, given only some cells around it.
     *
     * @param variance never below that given all cells
     * @param roughness the mean squared standard score of those cells; about 1 where the kernel fits
     */
    public record Nearby(double mean, double variance, double roughness) {}

    /**
     * @param lines each axis's coordinates, ascending
     * @param weights the total weight of each cell's rows; 0 in a gap
     */
    public GridGp(GridKernel kernel, double[][] lines, double[] weights) {
        this.kernel = kernel;
        this.lines = lines;
        this.weights = weights;
        covariance = new GridCovariance(kernel, lines);
    }

    /** Stops when the residual's norm is this share of the values'. Values in gaps are ignored. */
    public GridSolution solve(double[] values, double tolerance) {
        double[] observed = Vectors.of(weights.length, cell -> weights[cell] > 0 ? values[cell] : 0);
        ConjugateGradients solve = new ConjugateGradients(
                direction -> Matrix.ofRow(timesLabelCovariance(direction.values())),
                preconditioner()::solve,
                Matrix.ofRow(observed),
                new StoppingRule(ResidualNorm.EUCLIDEAN, tolerance, MOST_STEPS));
        return new GridSolution(solve.solutions().values(), solve.converged());
    }

    /** The prior covariance times the coefficients: for those of the labels, the posterior mean of every cell. */
    public double[] field(double[] coefficients) {
        return covariance.multiply(coefficients);
    }

    /** The posterior mean anywhere, given the labels' coefficients and their {@link #field}. */
    public double mean(double x, double y, double[] coefficients, double[] field) {
        int row = Arrays.binarySearch(lines[0], x);
        int column = Arrays.binarySearch(lines[1], y);
        return row >= 0 && column >= 0
                ? field[row * lines[1].length + column]
                : covariance.multiplyAt(x, y, coefficients);
    }

    /** The latent variance, by a solve of its own. */
    public double exactVariance(double x, double y, double tolerance) {
        double[] covariances = covariance.between(x, y, Indices.range(weights.length));
        double explained =
                Vectors.dot(covariances, solve(covariances, tolerance).coefficients());
        return Math.max(0, kernel.variance() - explained);
    }

    /**
     * Conditions on a few dozen observed cells on all sides of a point.
     *
     * @param hole cells within this many lines of the point, both ways, count as a gap
     */
    public Nearby nearby(double x, double y, double[] labels, int hole) {
        int[] cells = Neighbours.around(
                GridLines.near(lines[0], x), GridLines.near(lines[1], y), lines[1].length, weights, hole);
        if (cells.length == 0) {
            return new Nearby(0, kernel.variance(), 1);
        }
        Cholesky factor = Cholesky.of(withNoise(cells));
        double[] loadings = factor.whiten(covariance.between(x, y, cells));
        double[] scores = factor.whiten(Indices.select(labels, cells));
        return new Nearby(
                Vectors.dot(loadings, scores),
                Math.max(0, kernel.variance() - Vectors.dot(loadings, loadings)),
                Vectors.dot(scores, scores) / cells.length);
    }

    /** Of an observed cell. */
    public double noise(int cell) {
        return kernel.noiseVariance() / weights[cell];
    }

    private Triangle withNoise(int[] cells) {
        Triangle among = covariance.among(cells);
        for (int j = 0; j < cells.length; j++) {
            among.addToDiagonal(j, noise(cells[j]));
        }
        return among;
    }

    private double[] timesLabelCovariance(double[] coefficients) {
        double[] image = field(coefficients);
        for (int cell = 0; cell < image.length; cell++) {
            image[cell] = weights[cell] > 0 ? image[cell] + noise(cell) * coefficients[cell] : 0;
        }
        return image;
    }

    private synchronized VecchiaPreconditioner preconditioner() {
        if (preconditioner == null) {
            preconditioner = new VecchiaPreconditioner(stencils(), this::withNoise);
        }
        return preconditioner;
    }

    /** Cells depend on each other in a random order, but are listed in the grid's, which suits the cache. */
    private int[][] stencils() {
        int width = lines[1].length;
        int[] cells = IntStream.range(0, weights.length)
                .filter(cell -> weights[cell] > 0)
                .toArray();
        int[] order = Indices.ascending(
                Arrays.stream(cells).mapToLong(cell -> Hashes.combine(0, cell)).toArray());
        int[] shuffled = Indices.select(cells, order);
        Points places = Points.zeros(cells.length, 2);
        int[] rankOf = new int[cells.length];
        for (int rank = 0; rank < cells.length; rank++) {
            int row = shuffled[rank] / width;
            places.set(rank, 0, row);
            places.set(rank, 1, shuffled[rank] % width);
            rankOf[order[rank]] = rank;
        }
        PointTree tree = new PointTree(places);
        return Arrays.stream(rankOf)
                .mapToObj(rank -> Indices.select(shuffled, VecchiaPreconditioner.stencil(tree, rank, PREDECESSORS)))
                .toArray(int[][]::new);
    }
}
