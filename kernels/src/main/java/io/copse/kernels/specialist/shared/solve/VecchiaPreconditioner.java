package io.copse.kernels.specialist.shared.solve;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.specialist.shared.neighbours.PointTree;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;

/**
 * An approximate covariance with a sparse inverse, in which each value depends only on the nearest of those before it
 * (Vecchia, 1988). Unlike a low-rank factor it helps a rough kernel with little noise, and unlike the inverse for a
 * complete grid it stays accurate beside gaps. Vectors are the rows of a matrix.
 */
public final class VecchiaPreconditioner {
    private final int[][] stencils;

    /** For each stencil, the weights that turn its values into a standard normal innovation. */
    private final double[][] whiteners;

    /**
     * @param stencils for each value, the indices of those that it depends on and then its own
     * @param covariance of the values at the given indices, noise included
     */
    public VecchiaPreconditioner(int[][] stencils, Function<int[], Triangle> covariance) {
        this.stencils = stencils;
        whiteners = new double[stencils.length][];
        for (int at = 0; at < stencils.length; at++) {
            double[] last = new double[stencils[at].length];
            last[last.length - 1] = 1;
            whiteners[at] = Cholesky.of(covariance.apply(stencils[at])).backSubstitute(last);
        }
    }

    /** The points should be in random order, so that early ones reach far and carry the broad trends. */
    public static int[] stencil(PointTree tree, int point, int predecessors) {
        int[] earlier = tree.nearest(tree.points(), point, predecessors, point);
        int[] stencil = Arrays.copyOf(earlier, earlier.length + 1);
        stencil[earlier.length] = point;
        return stencil;
    }

    public double logDeterminant() {
        return Arrays.stream(whiteners)
                .mapToDouble(whitener -> -2 * Math.log(whitener[whitener.length - 1]))
                .sum();
    }

    /** Zero at indices that no stencil has. */
    public Matrix solve(Matrix vectors) {
        Matrix solved = Matrix.zeros(vectors.rows(), vectors.columns());
        for (int at = 0; at < stencils.length; at++) {
            int[] stencil = stencils[at];
            double[] whitener = whiteners[at];
            for (int vector = 0; vector < vectors.rows(); vector++) {
                double innovation = innovation(at, vectors, vector);
                for (int i = 0; i < stencil.length; i++) {
                    solved.add(vector, stencil[i], whitener[i] * innovation);
                }
            }
        }
        return solved;
    }

    /** Normal vectors with this covariance. Stencil i must be that of value i, and depend on lower indices only. */
    public Matrix draw(int count, long seed) {
        Random random = new Random(seed);
        Matrix draws = Matrix.zeros(count, stencils.length);
        for (int at = 0; at < stencils.length; at++) {
            double ownWeight = whiteners[at][whiteners[at].length - 1];
            for (int draw = 0; draw < count; draw++) {
                draws.set(draw, at, (random.nextGaussian() - innovation(at, draws, draw)) / ownWeight);
            }
        }
        return draws;
    }

    private double innovation(int at, Matrix vectors, int vector) {
        int[] stencil = stencils[at];
        double[] whitener = whiteners[at];
        double sum = 0;
        for (int i = 0; i < stencil.length; i++) {
            sum += whitener[i] * vectors.get(vector, stencil[i]);
        }
        return sum;
    }
}
