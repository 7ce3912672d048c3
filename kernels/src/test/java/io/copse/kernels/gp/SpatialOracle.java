package io.copse.kernels.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** A plain GP on an explicit covariance matrix, sharing no algebra with the code under test. */
public final class SpatialOracle {
    private final RealVector labels;
    private final double[] noise;
    private final RealMatrix inverse;
    private final double logDeterminant;
    private final double[] mean;
    private final RealMatrix covariance;

    /** The kernel is given the same array twice only for a point's covariance with itself. */
    public SpatialOracle(
            ToDoubleBiFunction<double[], double[]> kernel, Rows rows, double noiseVariance, Points queries) {
        double[][] train = arrays(rows.points());
        double[][] asked = arrays(queries);
        labels = new ArrayRealVector(rows.labels());
        noise = Arrays.stream(rows.weights())
                .map(weight -> noiseVariance / weight)
                .toArray();
        RealMatrix noisy = between(kernel, train, train).add(MatrixUtils.createRealDiagonalMatrix(noise));
        CholeskyDecomposition factor = new CholeskyDecomposition(noisy, 1e-6, 0);
        inverse = factor.getSolver().getInverse();
        logDeterminant = IntStream.range(0, train.length)
                .mapToDouble(i -> 2 * Math.log(factor.getL().getEntry(i, i)))
                .sum();
        RealMatrix cross = between(kernel, asked, train);
        mean = cross.operate(factor.getSolver().solve(labels)).toArray();
        covariance = between(kernel, asked, asked)
                .subtract(cross.multiply(factor.getSolver().solve(cross.transpose())));
    }

    public static Points uniform(int count, int dimensions, long seed) {
        return new Points(
                new SplittableRandom(seed).doubles((long) count * dimensions).toArray(), count, dimensions);
    }

    /** Noisy, weighted rows of a smooth function on the unit cube. */
    public static Rows rows(int count, int dimensions, long seed) {
        Points points = uniform(count, dimensions, seed);
        SplittableRandom random = new SplittableRandom(~seed);
        double[] labels = new double[count];
        Arrays.setAll(
                labels,
                row -> Math.sin(7 * points.get(row, 0))
                        + points.get(row, dimensions - 1)
                        + 0.2 * random.nextGaussian());
        return new Rows(points, labels, random.doubles(count, 0.5, 2).toArray());
    }

    public static double[][] arrays(Points points) {
        int width = points.dimensions();
        return IntStream.range(0, points.count())
                .mapToObj(point -> Arrays.copyOfRange(points.values(), point * width, (point + 1) * width))
                .toArray(double[][]::new);
    }

    public static RealMatrix between(ToDoubleBiFunction<double[], double[]> kernel, double[][] left, double[][] right) {
        RealMatrix matrix = MatrixUtils.createRealMatrix(left.length, right.length);
        for (int i = 0; i < left.length; i++) {
            for (int j = 0; j < right.length; j++) {
                matrix.setEntry(i, j, kernel.applyAsDouble(left[i], right[j]));
            }
        }
        return matrix;
    }

    public double loss() {
        double misfit = labels.dotProduct(inverse.operate(labels));
        return (misfit + logDeterminant + noise.length * Math.log(2 * Math.PI)) / 2;
    }

    public double[] mean() {
        return mean;
    }

    public double variance(int query) {
        return covariance.getEntry(query, query);
    }

    public void assertPredicts(Posterior found, double tolerance) {
        double[] variances =
                IntStream.range(0, mean.length).mapToDouble(this::variance).toArray();
        assertThat(found.mean()).containsExactly(mean, within(tolerance));
        assertThat(found.variance()).containsExactly(variances, within(tolerance));
    }

    public void assertCovariance(Matrix found, double tolerance) {
        for (int query = 0; query < mean.length; query++) {
            assertThat(found.column(query)).containsExactly(covariance.getColumn(query), within(tolerance));
        }
    }

    /** The posterior must be that of every row in turn. */
    public void assertLeavesOut(Posterior found, double tolerance) {
        RealVector alphas = inverse.operate(labels);
        for (int row = 0; row < noise.length; row++) {
            double variance = 1 / inverse.getEntry(row, row);
            assertThat(found.mean()[row])
                    .isCloseTo(labels.getEntry(row) - alphas.getEntry(row) * variance, within(tolerance));
            assertThat(found.variance()[row]).isCloseTo(variance - noise[row], within(tolerance));
        }
    }
}
