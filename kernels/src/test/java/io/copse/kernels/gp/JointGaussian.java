package io.copse.kernels.gp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.CholeskyDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/** The dense oracle: any zero-mean Gaussian, of which the first variables are observed with noise. */
public record JointGaussian(double logLikelihood, double[] mean, double[] variance) {
    /** The covariance of two variables. */
    public interface Covariance {
        double of(int one, int other);
    }

    public static RealMatrix matrix(int rows, int columns, Covariance entries) {
        return MatrixUtils.createRealMatrix(IntStream.range(0, rows)
                .mapToObj(row -> Vectors.of(columns, column -> entries.of(row, column)))
                .toArray(double[][]::new));
    }

    public static JointGaussian condition(int variables, Covariance covariance, double[] labels, double[] noises) {
        int seen = labels.length;
        CholeskyDecomposition factor = new CholeskyDecomposition(matrix(
                seen,
                seen,
                (one, other) ->
                        covariance.of(Math.min(one, other), Math.max(one, other)) + (one == other ? noises[one] : 0)));
        RealVector weights = factor.getSolver().solve(new ArrayRealVector(labels));
        RealMatrix cross = matrix(seen, variables, covariance);
        RealMatrix solved = factor.getSolver().solve(cross);
        double logRoot = IntStream.range(0, seen)
                .mapToDouble(at -> Math.log(factor.getL().getEntry(at, at)))
                .sum();
        return new JointGaussian(
                -Vectors.dot(weights.toArray(), labels) / 2 - logRoot - seen * Math.log(2 * Math.PI) / 2,
                cross.preMultiply(weights).toArray(),
                Vectors.of(
                        variables,
                        at -> covariance.of(at, at) - Vectors.dot(cross.getColumn(at), solved.getColumn(at))));
    }

    /** For Poisson counts: Laplace's method, or else the best Gaussian by the variational bound. Its likelihood is the sites'. */
    public static JointGaussian ofCounts(
            int variables, Covariance covariance, double[] counts, double[] offsets, boolean variational) {
        JointGaussian belief = new JointGaussian(0, new double[variables], new double[variables]);
        for (int step = 0; step < 60; step++) {
            JointGaussian last = belief;
            double[] noises = Vectors.of(
                    counts.length,
                    at -> Math.exp(-offsets[at] - last.mean[at] - (variational ? last.variance[at] / 2 : 0)));
            belief = condition(
                    variables,
                    covariance,
                    Vectors.of(counts.length, at -> last.mean[at] + counts[at] * noises[at] - 1),
                    noises);
        }
        return belief;
    }

    public void assertEquals(LatentGaussians found, double tolerance) {
        assertThat(found.mean()).containsExactly(mean, within(tolerance));
        assertThat(found.variance()).containsExactly(variance, within(tolerance));
    }

    public JointGaussian from(int first, int count) {
        return new JointGaussian(
                logLikelihood,
                Arrays.copyOfRange(mean, first, first + count),
                Arrays.copyOfRange(variance, first, first + count));
    }

    public static double matern32(double distance) {
        double reach = Math.sqrt(3) * Math.abs(distance);
        return (1 + reach) * Math.exp(-reach);
    }
}
