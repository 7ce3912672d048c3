package io.copse.kernels.specialist.exactmatern;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.ResidualNorm;
import io.copse.kernels.specialist.shared.solve.ConjugateGradients.StoppingRule;
import io.copse.kernels.specialist.shared.solve.VecchiaPreconditioner;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Rows at distinct points, and all that can be prepared for them without knowing the kernel. Immutable. */
final class Cell {
    static final int MOST_ITERATIONS = 400;

    private static final int PREDECESSORS = 24;

    final Rows rows;
    final PointTree tree;
    final FastProduct product;
    final int trendTerms;

    private final double[] centre;

    /** For each axis, 1 over the rows' half width, or 0 if they have none. */
    private final double[] trendRates;

    Cell(Rows rows, Trend trend) {
        this.rows = rows;
        tree = new PointTree(rows.points());
        product = new FastProduct(rows.points());
        trendTerms = trend.terms(rows.dimensions());
        double[] least = rows.points().least();
        double[] greatest = rows.points().greatest();
        centre = new double[least.length];
        trendRates = new double[least.length];
        Arrays.setAll(centre, axis -> (least[axis] + greatest[axis]) / 2);
        Arrays.setAll(trendRates, axis -> greatest[axis] > least[axis] ? 2 / (greatest[axis] - least[axis]) : 0);
    }

    /** A row for each term of the trend and a column for each point. Among the cell's rows, no entry exceeds 1. */
    Matrix basis(Points points) {
        Matrix basis = Matrix.zeros(trendTerms, points.count());
        for (int point = 0; point < points.count(); point++) {
            for (int term = 0; term < trendTerms; term++) {
                int axis = term - 1;
                basis.set(term, point, term == 0 ? 1 : (points.get(point, axis) - centre[axis]) * trendRates[axis]);
            }
        }
        return basis;
    }

    /** The slope along each axis of a trend with the given coefficients. */
    double[] slopes(double[] coefficients) {
        return Vectors.of(
                trendRates.length, axis -> axis + 1 < trendTerms ? coefficients[axis + 1] * trendRates[axis] : 0);
    }

    /** What a fit solves for, as rows: the labels, each term of the trend, and the probes. */
    Matrix targets(Matrix probes) {
        Matrix targets = Matrix.zeros(1 + trendTerms + probes.rows(), rows.count());
        targets.addBlock(0, 0, new Matrix(rows.labels(), 1, rows.count()));
        targets.addBlock(1, 0, basis(rows.points()));
        targets.addBlock(1 + trendTerms, 0, probes);
        return targets;
    }

    /** Each row of {@code targets} times the inverse of the labels' covariance. */
    ConjugateGradients solve(
            ProductMatern kernel, VecchiaPreconditioner preconditioner, Matrix targets, double tolerance) {
        return new ConjugateGradients(
                vectors -> addNoise(kernel.noiseVariance(), vectors, product.times(kernel, vectors)),
                preconditioner::solve,
                targets,
                new StoppingRule(ResidualNorm.PRECONDITIONED, tolerance, MOST_ITERATIONS));
    }

    int[][] stencils() {
        return IntStream.range(0, rows.count())
                .mapToObj(row -> VecchiaPreconditioner.stencil(tree, row, PREDECESSORS))
                .toArray(int[][]::new);
    }

    VecchiaPreconditioner preconditioner(ProductMatern kernel, int[][] stencils) {
        return new VecchiaPreconditioner(stencils, stencil -> kernel.labelCovariance(rows, stencil));
    }

    /** Adds the vectors times the covariance of noise of the given variance to {@code sums}, and returns those. */
    Matrix addNoise(double variance, Matrix vectors, Matrix sums) {
        for (int row = 0; row < rows.count(); row++) {
            double noise = variance / rows.weights()[row];
            for (int vector = 0; vector < vectors.rows(); vector++) {
                sums.add(vector, row, noise * vectors.get(vector, row));
            }
        }
        return sums;
    }
}
