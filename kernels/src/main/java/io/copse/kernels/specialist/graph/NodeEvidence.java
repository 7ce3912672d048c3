package io.copse.kernels.specialist.graph;

import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.likelihood.RowLikelihood;
import java.io.Serializable;

/** What rows say of the field, by the nodes' places. The noise is a variance, or for a negative binomial 1 over its size. */
public interface NodeEvidence extends Serializable {
    NodeTotals summed();

    /** Of one node's rows, without the {@link #constant}. */
    RowLikelihood.Expectation expect(int node, double mean, double variance, double noise);

    double constant(double noise);

    /** The derivative of the rows' expected log likelihood by the noise's logarithm. */
    double byLogNoise(LatentGaussians beliefs, double noise);
}
