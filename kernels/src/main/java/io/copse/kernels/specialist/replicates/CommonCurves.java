package io.copse.kernels.specialist.replicates;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import io.copse.kernels.linalg.Triangle;
import java.util.stream.IntStream;

/** The posterior of the common values. With their prior covariance K and the trials' precision U'U, it factors I + UKU', and never K. */
final class CommonCurves {
    final Matrix prior;

    /** With {@code prior}, gives the mean. */
    final double[] weights;

    final double[] mean;

    /** What integrating the common values out adds to the log likelihood of the trials with those at zero. */
    final double logGain;

    private final Cholesky pooled;
    private final Matrix root;
    private final Cholesky whole;

    CommonCurves(PooledTrials trials) {
        prior = trials.kernel().commonCovariance();
        pooled = Cholesky.of(new Triangle(trials.precision().clone(), prior.rows()));
        root = pooled.upper();
        Triangle sum = Triangle.of(root.times(prior).timesTranspose(root));
        IntStream.range(0, prior.rows()).forEach(at -> sum.addToDiagonal(at, 1));
        whole = Cholesky.of(sum);
        double[] sight = pooled.whiten(trials.naturalMeans());
        weights = weightsFor(trials.naturalMeans());
        mean = prior.times(weights);
        logGain = (Vectors.dot(sight, sight) - Vectors.dot(sight, whole.solve(sight)) - whole.logDeterminant()) / 2;
    }

    double[] weightsFor(double[] naturalMeans) {
        return Matrix.ofRow(whole.solve(pooled.whiten(naturalMeans)))
                .times(root)
                .values();
    }

    /** From rows of prior covariances with the common values, to rows whose products are what the trials explain. */
    Matrix explained(Matrix covariances) {
        return whole.whitenRows(covariances.timesTranspose(root));
    }
}
