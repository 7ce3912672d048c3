package io.copse.kernels.specialist.additive;

import io.copse.kernels.data.Points;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;
import java.util.List;

/**
 * The coarse level: each curve's mean given its values at the knots, as functions with independent standard normal
 * coefficients. The coefficients of all features stand in one vector.
 */
final class KnotBasis {
    /** Rows are taken this many at a time, which bounds the memory of their functions' values. */
    static final int BATCH_ROWS = 1024;

    private final AdditivePrior prior;
    private final int[] starts;
    private final List<Cholesky> factors;

    KnotBasis(AdditivePrior prior) {
        this.prior = prior;
        starts = prior.knotStarts();
        factors = prior.curves.stream().map(CurvePrior::knotFactor).toList();
    }

    int size() {
        return starts[factors.size()];
    }

    int start(int feature) {
        return starts[feature];
    }

    /** One feature's part of a vector of coefficients. */
    double[] part(double[] coefficients, int feature) {
        return Arrays.copyOfRange(coefficients, starts[feature], starts[feature + 1]);
    }

    /** One feature's functions at some of its values, one to a row. */
    Matrix at(int feature, double[] values) {
        CurvePrior curve = prior.curves.get(feature);
        return factors.get(feature).whitenRows(curve.covariance(values, curve.knots()));
    }

    Matrix at(Points points) {
        Matrix all = Matrix.zeros(points.count(), size());
        for (int feature = 0; feature < factors.size(); feature++) {
            all.addBlock(0, starts[feature], at(feature, points.column(feature)));
        }
        return all;
    }

    /** From a vector's covariances with a feature's knots to its products with that feature's functions. */
    double[] whiten(int feature, double[] atKnots) {
        return factors.get(feature).whiten(atKnots);
    }

    /** The weights on the kernel at a feature's knots that give the same curve as the coefficients. */
    double[] knotWeights(int feature, double[] coefficients) {
        return factors.get(feature).backSubstitute(part(coefficients, feature));
    }
}
