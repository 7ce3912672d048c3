package io.copse.kernels.specialist.interactions;

import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import io.copse.kernels.statespace.MaternDynamics;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A Matérn 5/2 process plus an unknown multiple of one shape. Variances are multiples of the noise variance.
 *
 * @param core if positive, the shape is {@code core / (input + core)}, which can be as steep near zero as forces are; otherwise it is the input itself
 */
public record LawPrior(double variance, double length, double shapeVariance, double core) implements Serializable {
    /** Keeps the covariance of close knots positive definite. */
    private static final double JITTER = 1e-12;

    double shape(double input) {
        return core > 0 ? core / (input + core) : input;
    }

    MaternDynamics dynamics() {
        return new MaternDynamics(3, length);
    }

    /** U, where U'U is the covariance at the knots. */
    Matrix root(LawKnots knots) {
        double[] inputs = knots.inputs();
        double[] shapes = Arrays.stream(inputs).map(this::shape).toArray();
        MaternDynamics matern = dynamics();
        Triangle covariance = Triangle.zeros(inputs.length);
        for (int j = 0; j < inputs.length; j++) {
            for (int i = 0; i <= j; i++) {
                covariance.set(
                        i,
                        j,
                        variance * matern.correlation(inputs[j] - inputs[i]) + shapeVariance * shapes[i] * shapes[j]);
            }
            covariance.addToDiagonal(j, JITTER * covariance.get(j, j));
        }
        return Cholesky.of(covariance).upper();
    }
}
