package io.copse.partitioning.fusion;

import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Matrix;

/**
 * Sews the posterior correlations of several experts into one. A query's error is taken to be a sum of independent
 * draws from its experts, each times the square root of its fusion weight. Queries that one expert answers keep its
 * correlation, queries that share no expert are independent, and between the two the correlation fades.
 */
public final class CorrelationMixture {
    private final Matrix sum;
    private boolean empty = true;

    public CorrelationMixture(int queries) {
        sum = Matrix.zeros(queries, queries);
    }

    /** Adds one expert's posterior covariance among some of the queries, given its weight for each of those. */
    public void add(int[] queries, double[] weights, Matrix covariance) {
        empty = false;
        double[] scales = Vectors.of(
                queries.length, i -> covariance.get(i, i) > 0 ? Math.sqrt(weights[i] / covariance.get(i, i)) : 0);
        for (int j = 0; j < queries.length; j++) {
            for (int i = 0; i < queries.length; i++) {
                sum.add(queries[i], queries[j], scales[i] * scales[j] * covariance.get(i, j));
            }
        }
    }

    public boolean isEmpty() {
        return empty;
    }

    public Matrix correlation() {
        double[] ones = Vectors.filled(sum.rows(), 1);
        return covariance(ones);
    }

    /** The covariance that has the sewn correlation and the given variances. */
    public Matrix covariance(double[] variances) {
        double[] scales =
                Vectors.of(variances.length, i -> sum.get(i, i) > 0 ? Math.sqrt(variances[i] / sum.get(i, i)) : 0);
        Matrix covariance = sum.copy().scaleRows(scales).transposed().scaleRows(scales);
        for (int i = 0; i < variances.length; i++) {
            covariance.set(i, i, variances[i]);
        }
        return covariance;
    }
}
