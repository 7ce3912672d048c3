package io.copse.kernels.specialist.exactmatern;

import static io.copse.kernels.data.Vectors.dot;

import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.solve.VecchiaPreconditioner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Learns a {@link ProductMatern} by the likelihood with the trend integrated out. The paper takes thousands of Adam
 * steps. We take Newton steps with the average information matrix (Gilmour, Thompson and Cullis, 1995), of which a
 * handful suffice. They need no line search, which a Monte Carlo likelihood would mislead.
 *
 * <p>A move changes the logarithms of the variance, of each length scale or of all together, and of the noise above its
 * floor.
 */
public final class FisherScoring {
    /** With t probes, the estimates' variance is about 1 + 1/t times that with exact traces. */
    private static final int PROBES = 8;

    private static final double SOLVE_TOLERANCE = 1e-3;
    private static final int MOST_STEPS = 20;

    /** In nats, and so well within the estimates' standard errors. */
    private static final double LEAST_GAIN = 0.1;

    private static final double LARGEST_MOVE = 1;

    /** A normal prior about the start on each log parameter, which matters only where the rows say nothing. */
    private static final double PRIOR_WIDTH = 3;

    private final Cell cell;
    private final int[][] stencils;
    private final double leastNoise;
    private final boolean sharesLengths;
    private final long seed;

    /** A kernel, and the slope of the trend along each axis. */
    public record Estimate(ProductMatern kernel, double[] slopes) {}

    /** The gradient of the log likelihood by each move, and the information matrix. */
    record Score(double[] gradient, Matrix information, double[] slopes) {}

    /**
     * @param rows at distinct points, in random order
     * @param sharesLengths whether the length scales keep the ratios that they start with
     */
    public FisherScoring(Rows rows, Trend trend, double leastNoise, boolean sharesLengths, long seed) {
        cell = new Cell(rows, trend);
        stencils = cell.stencils();
        this.leastNoise = leastNoise;
        this.sharesLengths = sharesLengths;
        this.seed = seed;
    }

    public Estimate maximise(ProductMatern start) {
        double[] moved = new double[2 + (sharesLengths ? 1 : start.lengths().length)];
        double[] lastStep = new double[moved.length];
        double lastGain = 0;
        double largestMove = LARGEST_MOVE;
        for (int steps = 0; ; steps++) {
            Score score = score(kernelAt(start, moved), PROBES, SOLVE_TOLERANCE);
            double[] gradient = score.gradient;
            for (int i = 0; i < moved.length; i++) {
                gradient[i] -= moved[i] / (PRIOR_WIDTH * PRIOR_WIDTH);
                score.information.add(i, i, 1 / (PRIOR_WIDTH * PRIOR_WIDTH));
            }
            // A step after which the slope has turned, and is more than half as steep, went much too far.
            if (dot(gradient, lastStep) < -lastGain / 2) {
                largestMove = largest(lastStep) / 2;
            }
            double[] step = Cholesky.of(Triangle.of(score.information)).solve(gradient);
            double shrink = Math.min(1, largestMove / largest(step));
            for (int i = 0; i < moved.length; i++) {
                lastStep[i] = shrink * step[i];
                moved[i] += lastStep[i];
            }
            lastGain = dot(gradient, lastStep);
            if (lastGain / 2 < LEAST_GAIN || steps == MOST_STEPS) {
                return new Estimate(kernelAt(start, moved), score.slopes);
            }
        }
    }

    Score score(ProductMatern kernel, int probeCount, double tolerance) {
        int count = cell.rows.count();
        int exact = 1 + cell.trendTerms;
        VecchiaPreconditioner preconditioner = cell.preconditioner(kernel, stencils);
        Matrix probes = preconditioner.draw(probeCount, seed);
        Matrix solved = cell.solve(kernel, preconditioner, cell.targets(probes), tolerance)
                .solutions();
        TrendFit trend = TrendFit.of(cell, solved);

        // For a change D of the covariance, twice the gradient is the sum of left D right' over these rows.
        Matrix left = Matrix.zeros(solved.rows(), count);
        left.addBlock(0, 0, trend.weights());
        Matrix right = left.copy();
        left.addBlock(exact, 0, solved.block(exact, 0, probeCount, count).scale(-1.0 / probeCount));
        right.addBlock(exact, 0, preconditioner.solve(probes));

        List<Matrix> changes = changes(kernel, right);
        double[] gradient = new double[changes.size()];
        Matrix changedAlphas = Matrix.zeros(changes.size(), count);
        for (int move = 0; move < gradient.length; move++) {
            gradient[move] = Arrays.stream(left.rowDots(changes.get(move))).sum() / 2;
            changedAlphas.addBlock(move, 0, changes.get(move).block(0, 0, 1, count));
        }
        // The information only sets the pace, so the preconditioner can stand in for a second solve.
        Matrix information = preconditioner
                .solve(changedAlphas)
                .timesTranspose(changedAlphas)
                .scale(0.5);
        return new Score(gradient, information, cell.slopes(trend.coefficients()));
    }

    ProductMatern kernelAt(ProductMatern start, double[] moved) {
        double[] lengths = new double[start.lengths().length];
        Arrays.setAll(lengths, axis -> start.lengths()[axis] * Math.exp(moved[sharesLengths ? 1 : 1 + axis]));
        double excessNoise = Math.max(leastNoise / 10, start.noiseVariance() - leastNoise);
        return new ProductMatern(
                start.degree(),
                start.variance() * Math.exp(moved[0]),
                lengths,
                leastNoise + excessNoise * Math.exp(moved[moved.length - 1]));
    }

    /** The vectors times the derivative of the labels' covariance by each move. */
    private List<Matrix> changes(ProductMatern kernel, Matrix vectors) {
        List<Matrix> changes = new ArrayList<>(List.of(cell.product.times(kernel, vectors)));
        for (int axis = 0; axis < kernel.lengths().length; axis++) {
            Matrix change =
                    cell.product.times(kernel.axesByLogLength(axis), vectors).scale(kernel.variance());
            if (sharesLengths && axis > 0) {
                changes.get(1).addBlock(0, 0, change);
            } else {
                changes.add(change);
            }
        }
        Matrix zeros = Matrix.zeros(vectors.rows(), vectors.columns());
        changes.add(cell.addNoise(kernel.noiseVariance() - leastNoise, vectors, zeros));
        return changes;
    }

    private static double largest(double[] step) {
        return Arrays.stream(step).map(Math::abs).max().orElseThrow();
    }
}
