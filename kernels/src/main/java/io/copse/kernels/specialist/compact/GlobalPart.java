package io.copse.kernels.specialist.compact;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;

/** The long-range part of a {@link CompactKernel} as features, whose inner products are its covariances. */
final class GlobalPart {
    /** As a share of the variance. Inducing points much closer than the length scale need it. */
    static final double JITTER = 1e-7;

    private final CompactKernel kernel;
    private final Points inducing;
    private final Cholesky factor;

    GlobalPart(CompactKernel kernel, Points inducing) {
        this.kernel = kernel;
        this.inducing = inducing;
        Triangle covariance = Triangle.of(covariances(inducing));
        for (int point = 0; point < inducing.count(); point++) {
            covariance.addToDiagonal(point, JITTER * kernel.globalVariance());
        }
        factor = Cholesky.of(covariance);
    }

    Points inducing() {
        return inducing;
    }

    /** A row of features for each point. */
    Matrix features(Points points) {
        return factor.whitenRows(covariances(points));
    }

    double[] features(Points points, int point) {
        double[] covariances = Vectors.of(inducing.count(), other -> covarianceAt(scaledSquare(points, point, other)));
        return factor.whiten(covariances);
    }

    /** The variance that features of the given squared length leave unexplained. */
    double residualVariance(double squaredFeatures) {
        return Math.max(0, kernel.globalVariance() - squaredFeatures);
    }

    /**
     * The derivative of {@code <W, F F'>} by the logarithm of the length scale, for a symmetric W.
     *
     * @param weighted W F
     */
    double byLogLength(Points points, Matrix features, Matrix weighted) {
        Matrix byCross = factor.backSubstituteRows(weighted.copy());
        Matrix byInducing = byCross.transposeTimes(factor.backSubstituteRows(features.copy()));
        return 2 * weightedSlope(points, byCross) - weightedSlope(inducing, byInducing);
    }

    private double weightedSlope(Points points, Matrix weights) {
        double sum = 0;
        for (int other = 0; other < inducing.count(); other++) {
            for (int point = 0; point < points.count(); point++) {
                double square = scaledSquare(points, point, other);
                sum += weights.get(point, other) * square * covarianceAt(square);
            }
        }
        return sum;
    }

    private Matrix covariances(Points points) {
        Matrix covariances = Matrix.zeros(points.count(), inducing.count());
        for (int other = 0; other < inducing.count(); other++) {
            for (int point = 0; point < points.count(); point++) {
                covariances.set(point, other, covarianceAt(scaledSquare(points, point, other)));
            }
        }
        return covariances;
    }

    private double covarianceAt(double scaledSquare) {
        return kernel.globalVariance() * Math.exp(-scaledSquare / 2);
    }

    private double scaledSquare(Points points, int point, int inducingPoint) {
        double squares = 0;
        for (int axis = 0; axis < points.dimensions(); axis++) {
            double gap = points.get(point, axis) - inducing.get(inducingPoint, axis);
            squares += gap * gap;
        }
        return squares / (kernel.globalLength() * kernel.globalLength());
    }
}
