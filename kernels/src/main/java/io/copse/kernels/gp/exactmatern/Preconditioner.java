package io.copse.kernels.gp.exactmatern;

import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.neighbours.PointTree;
import java.util.Arrays;
import java.util.Random;

/**
 * A covariance near that of the labels whose inverse is sparse: each label is regressed on its nearest predecessors
 * (Vecchia, 1988). The paper's pivoted Cholesky factor of rank 100 does not help a rough kernel with little noise.
 * Vectors are the rows of a matrix.
 */
final class Preconditioner {
    private static final int PREDECESSORS = 24;

    private final int[][] predecessors;
    private final double[][] coefficients;
    private final double[] variances;

    Preconditioner(ProductMatern kernel, Rows rows, int[][] predecessors) {
        this.predecessors = predecessors;
        coefficients = new double[rows.count()][];
        variances = new double[rows.count()];
        for (int row = 0; row < rows.count(); row++) {
            LocalRegression regression = LocalRegression.of(kernel, rows, predecessors[row], rows.points(), row);
            coefficients[row] = regression.coefficients();
            variances[row] = regression.variance() + kernel.noiseVariance() / rows.weights()[row];
        }
    }

    /** The points should be in random order, so that the first few span the whole cell. */
    static int[][] predecessorsIn(PointTree tree) {
        int[][] predecessors = new int[tree.points().count()][];
        Arrays.setAll(predecessors, row -> tree.nearest(tree.points(), row, PREDECESSORS, row));
        return predecessors;
    }

    double logDeterminant() {
        return Arrays.stream(variances).map(Math::log).sum();
    }

    Matrix solve(Matrix vectors) {
        int width = vectors.rows();
        Matrix solved = Matrix.zeros(width, vectors.columns());
        for (int row = 0; row < variances.length; row++) {
            double[] innovation = vectors.column(row);
            addPrediction(-1, vectors, row, innovation);
            for (int vector = 0; vector < width; vector++) {
                innovation[vector] /= variances[row];
                solved.add(vector, row, innovation[vector]);
            }
            for (int i = 0; i < predecessors[row].length; i++) {
                for (int vector = 0; vector < width; vector++) {
                    solved.add(vector, predecessors[row][i], -coefficients[row][i] * innovation[vector]);
                }
            }
        }
        return solved;
    }

    /** Normal vectors with this covariance. With white ones, as in the paper, the log determinant would be biased. */
    Matrix draw(int count, long seed) {
        Random random = new Random(seed);
        Matrix draws = Matrix.zeros(count, variances.length);
        double[] values = new double[count];
        for (int row = 0; row < variances.length; row++) {
            double deviation = Math.sqrt(variances[row]);
            Arrays.setAll(values, draw -> deviation * random.nextGaussian());
            addPrediction(1, draws, row, values);
            System.arraycopy(values, 0, draws.values(), row * count, count);
        }
        return draws;
    }

    private void addPrediction(double sign, Matrix vectors, int row, double[] sums) {
        for (int i = 0; i < predecessors[row].length; i++) {
            double coefficient = sign * coefficients[row][i];
            for (int vector = 0; vector < sums.length; vector++) {
                sums[vector] += coefficient * vectors.get(vector, predecessors[row][i]);
            }
        }
    }
}
