package io.copse.partitioning.fusion;

import io.copse.kernels.linalg.Matrix;
import java.util.Arrays;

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
        double[] scales = new double[queries.length];
        Arrays.setAll(scales, i -> covariance.get(i, i) > 0 ? Math.sqrt(weights[i] / covariance.get(i, i)) : 0);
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
        double[] ones = new double[sum.rows()];
        Arrays.fill(ones, 1);
        return covariance(ones);
    }

    /** The covariance that has the sewn correlation and the given variances. */
    public Matrix covariance(double[] variances) {
        double[] scales = new double[variances.length];
        Arrays.setAll(scales, i -> sum.get(i, i) > 0 ? Math.sqrt(variances[i] / sum.get(i, i)) : 0);
        Matrix covariance = sum.copy().scaleRows(scales).transposed().scaleRows(scales);
        for (int i = 0; i < variances.length; i++) {
            covariance.set(i, i, variances[i]);
        }
        return covariance;
    }
}
