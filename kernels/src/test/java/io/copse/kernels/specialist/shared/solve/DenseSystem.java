package io.copse.kernels.specialist.shared.solve;

import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.Arrays;
import java.util.Random;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;

/** A noisy covariance of scattered points, small enough to solve densely. */
final class DenseSystem {
    static final int SIZE = 60;

    final Points points = new Points(new Random(1).doubles(2 * SIZE).toArray(), SIZE, 2);
    final Matrix targets = new Matrix(new Random(2).doubles(3 * SIZE).toArray(), 3, SIZE);
    private final RealMatrix covariance =
            MatrixUtils.createRealIdentityMatrix(SIZE).scalarMultiply(0.01);

    DenseSystem() {
        for (int i = 0; i < SIZE; i++) {
            for (int j = 0; j < SIZE; j++) {
                covariance.addToEntry(
                        i,
                        j,
                        Math.exp(
                                -Math.hypot(points.get(i, 0) - points.get(j, 0), points.get(i, 1) - points.get(j, 1))));
            }
        }
    }

    Matrix times(Matrix vectors) {
        return product(vectors, covariance);
    }

    Matrix solve(Matrix vectors) {
        return product(vectors, MatrixUtils.inverse(covariance));
    }

    double logDeterminant() {
        return Math.log(new LUDecomposition(covariance).getDeterminant());
    }

    VecchiaPreconditioner preconditioner(int predecessors) {
        PointTree tree = new PointTree(points);
        int[][] stencils = new int[SIZE][];
        Arrays.setAll(stencils, point -> VecchiaPreconditioner.stencil(tree, point, predecessors));
        return new VecchiaPreconditioner(
                stencils, stencil -> Triangle.of(matrix(covariance.getSubMatrix(stencil, stencil))));
    }

    private static Matrix product(Matrix vectors, RealMatrix symmetric) {
        return vectors.block(0, 0, vectors.rows(), SIZE).times(matrix(symmetric));
    }

    private static Matrix matrix(RealMatrix symmetric) {
        int size = symmetric.getRowDimension();
        return new Matrix(
                Arrays.stream(symmetric.getData())
                        .flatMapToDouble(Arrays::stream)
                        .toArray(),
                size,
                size);
    }
}
