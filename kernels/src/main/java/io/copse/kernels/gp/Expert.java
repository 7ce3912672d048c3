package io.copse.kernels.gp;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.linalg.Matrix;
import java.util.List;
import java.util.Optional;

/** A Gaussian process conditioned on one block of rows. Safe for use by many threads. */
public interface Expert {
    /** The posterior of the latent function. A query's answer does not depend on the rest of the batch. */
    Posterior predict(Points queries);

    /** The latent posterior covariance among the queries, if the family can give it. */
    default Optional<Matrix> covariance(Points queries) {
        return Optional.empty();
    }

    /** The latent posterior at each of the given training rows, had that row been left out. */
    Posterior leaveOneOut(int[] rows);

    /** The noise variance of a row of weight 1. */
    double noiseVariance();

    /** The negative log marginal likelihood of the training rows, divided by their number. */
    double lossPerRow();

    /** What the user should know about this fit. Equal texts are counted and shown once. */
    default List<String> warnings() {
        return List.of();
    }

    /** Writes what was learned, but not the rows: those are stored once for all experts. */
    void write(BinaryWriter out);
}
