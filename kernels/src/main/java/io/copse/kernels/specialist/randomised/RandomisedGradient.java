package io.copse.kernels.specialist.randomised;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.variational.RbfScales;
import io.copse.kernels.specialist.shared.variational.RowChunks;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An unbiased estimate of the bound's gradient, at a cost that is quadratic in the number of inducing points. The symbols
 * are those of {@link RandomisedGp}, and Psi is the sum over the rows of k k' over their noise.
 *
 * <p>Probes come in pairs l and r whose products l r' add up to the identity on average. Then C is estimated by s l', for
 * s = C r, and B = C (Psi + K) C by z s', for z = C (Psi + K) l. The two solves stop independently, or the product would be biased.
 *
 * <p>Unlike the thesis, we keep a factor of K + D as it was some steps ago. It preconditions the solves, and whitens the
 * probes, which lowers their variance. How stale it is does not affect the mean of the estimate.
 */
final class RandomisedGradient {
    /** The mean is solved for in full, since the gradient is not linear in it. */
    private static final RouletteSolver CONVERGED = new RouletteSolver(0, 1e-9);

    /**
     * What some rows add.
     *
     * @param derivative the slope by mu
     * @param probed Psi l, as a matrix with a row for each probe
     */
    private record ProbedSums(double[] gradient, double[] derivative, double[] probed) implements Serializable {}

    /** All that a task needs. The probes l and the solutions s are matrices with a row apiece. */
    private record ProbePass(RandomisedGp gp, double[] heights, double[] probes, double[] solved)
            implements RowSource.Pass<ProbedSums> {
        @Override
        public ProbedSums apply(Rows block) {
            int size = gp.size();
            Matrix left = new Matrix(probes, probes.length / size, size);
            Matrix right = new Matrix(solved, left.rows(), size);
            RbfScales scales = gp.scales();
            Function<Points, Matrix> covariances = gp.covariances();
            double[] gradient = new double[gp.parameters().length];
            Matrix derivative = Matrix.zeros(size, 1);
            Matrix probed = Matrix.zeros(left.rows(), size);
            RowChunks.forEach(block, rows -> {
                Matrix cross = covariances.apply(rows.points());
                double[] precisions = scales.precisions(rows);
                double[] errors = Vectors.plus(rows.labels(), -1, cross.times(heights));
                Matrix derivatives = Matrix.ofColumn(errors.clone()).scaleRows(precisions);
                Matrix onSolved = cross.timesTranspose(right);
                Matrix onProbes = cross.timesTranspose(left).scaleRows(precisions);
                double prior = scales.variance() * Arrays.stream(precisions).sum();
                double misfit = Vectors.dot(derivatives.values(), errors)
                        + prior
                        - Vectors.dot(onSolved.values(), onProbes.values());
                gradient[RbfScales.VARIANCE] -= prior / 2;
                gradient[RbfScales.NOISE] += scales.noiseSlope(misfit, rows.count());
                derivative.addProduct(1, cross, true, derivatives, false);
                probed.addProduct(1, onProbes, true, cross, false);
                Matrix byCross = onSolved.scaleRows(precisions).times(left);
                byCross.addProduct(1, derivatives, false, Matrix.ofRow(heights), false);
                addKernelSlopes(gp, rows.points(), cross, byCross, 1, gradient);
            });
            return new ProbedSums(gradient, derivative.values(), probed.values());
        }
    }

    private final Cholesky stale;
    private final Matrix staleUpper;
    private final Matrix preconditioner;
    private final RouletteSolver solver;

    /** Factorises K + D as it is now. */
    RandomisedGradient(RandomisedGp now, RouletteSolver solver) {
        stale = Cholesky.of(now.gramWithSites());
        staleUpper = stale.upper();
        preconditioner = stale.inverse().toSymmetric();
        this.solver = solver;
    }

    /** The gradient itself, from a fresh factor and a probe for each inducing point. */
    static double[] exact(RandomisedGp gp, RowSource source, double multiple) {
        return new RandomisedGradient(gp, CONVERGED)
                .estimate(gp, source, multiple, Matrix.identity(gp.size()), new SplittableRandom(0));
    }

    /** Rows of random signs, scaled so that their outer products add up to the identity on average. */
    static Matrix signs(int probes, int size, SplittableRandom random) {
        return new Matrix(Vectors.of(probes * size, at -> random.nextBoolean() ? 1 : -1), probes, size)
                .scale(1 / Math.sqrt(probes));
    }

    /**
     * One pass over the source.
     *
     * @param multiple how many rows of the table each row of the source stands for
     */
    double[] estimate(RandomisedGp gp, RowSource source, double multiple, Matrix signs, SplittableRandom random) {
        int size = gp.size();
        int probes = signs.rows();
        Matrix gram = gp.gram().toSymmetric();
        double[] sites = gp.siteVariances();
        Matrix system = gram.copy();
        IntStream.range(0, size).forEach(point -> system.add(point, point, sites[point]));
        Matrix heights = CONVERGED.solve(system, preconditioner, Matrix.ofRow(gp.siteLabels()), random);
        Matrix left = stale.backSubstituteRows(signs.copy());
        Matrix solved = solver.solve(system, preconditioner, signs.times(staleUpper), random);

        double[] gradient = new double[gp.parameters().length];
        Matrix probed = left.times(gram);
        Matrix derivative = heights.times(gram).scale(-1);
        for (ProbedSums part : source.map(new ProbePass(gp, heights.values(), left.values(), solved.values()))) {
            Vectors.addScaled(gradient, multiple, part.gradient);
            Vectors.addScaled(derivative.values(), multiple, part.derivative);
            Vectors.addScaled(probed.values(), multiple, part.probed);
        }
        Matrix targets = Matrix.zeros(probes + 1, size);
        targets.addBlock(0, 0, probed);
        targets.addBlock(probes, 0, derivative);
        Matrix solutions = solver.solve(system, preconditioner, targets, random);
        Matrix byLabels = solutions.block(probes, 0, 1, size);

        // The slope by K + D together: through B, and through mu, which moves when they do.
        Matrix bySystem =
                solutions.block(0, 0, probes, size).transposeTimes(solved).scale(-0.5);
        bySystem.addProduct(-1, byLabels, true, heights, false);
        double[] inverseDiagonal = solved.transposed().rowDots(left.transposed());
        for (int point = 0; point < size; point++) {
            gradient[gp.sitesAt() + point] =
                    0.5 + sites[point] * (bySystem.get(point, point) - inverseDiagonal[point] / 2);
            gradient[gp.labelsAt() + point] = byLabels.get(0, point);
        }
        bySystem.addProduct(-0.5, heights, true, heights, false);
        bySystem.addBlock(0, 0, bySystem.transposed());
        addKernelSlopes(gp, gp.inducing(), gram, bySystem.scale(0.5), 2, gradient);
        return gradient;
    }

    /**
     * Adds the gradient of a weighted sum of covariances between some points and the inducing points. It overwrites the weights.
     *
     * @param movingEnds 2 if the points are the inducing points too and the weights are symmetric, and otherwise 1
     */
    private static void addKernelSlopes(
            RandomisedGp gp, Points points, Matrix covariances, Matrix weights, int movingEnds, double[] gradient) {
        double[] byRow = new double[points.count()];
        double[] byColumn = new double[gp.size()];
        for (int column = 0; column < byColumn.length; column++) {
            double sum = 0;
            for (int row = 0; row < byRow.length; row++) {
                double term = weights.get(row, column) * covariances.get(row, column);
                weights.set(row, column, term);
                byRow[row] += term;
                sum += term;
            }
            byColumn[column] = sum;
            gradient[RbfScales.VARIANCE] += sum;
        }
        int dimensions = gp.dimensions();
        Matrix moments = new Matrix(points.values(), dimensions, points.count()).times(weights);
        Points inducing = gp.inducing();
        RbfScales scales = gp.scales();
        for (int axis = 0; axis < dimensions; axis++) {
            double curvature = Math.pow(scales.length(axis), -2);
            double squaredGaps = 0;
            for (int row = 0; row < byRow.length; row++) {
                squaredGaps += byRow[row] * points.get(row, axis) * points.get(row, axis);
            }
            for (int column = 0; column < byColumn.length; column++) {
                double place = inducing.get(column, axis);
                squaredGaps += place * (place * byColumn[column] - 2 * moments.get(axis, column));
                gradient[gp.pointsAt() + column * dimensions + axis] +=
                        movingEnds * curvature * (moments.get(axis, column) - place * byColumn[column]);
            }
            gradient[RbfScales.LENGTHS + axis] += curvature * squaredGaps;
        }
    }
}
