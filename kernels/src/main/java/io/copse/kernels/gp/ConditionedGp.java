package io.copse.kernels.gp;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.linalg.Matrix;
import java.util.List;

/** A Gaussian process given some rows, exactly or approximately. Immutable. */
public interface ConditionedGp {

    Posterior predict(Points queries);

    /** The latent posterior covariance among the queries. */
    Matrix covariance(Points queries);

    /** The latent posterior at each of the given rows, had that row been left out. */
    Posterior leaveOneOut(int[] rows);

    /** The noise variance of a row of weight 1. */
    double noiseVariance();

    /** The negative log marginal likelihood. */
    double loss();

    /** The labels' squared Mahalanobis length. If the kernel is right, it is about the number of rows. */
    double misfit();

    /** The largest share of its diagonal that had to be added to a matrix to factorise it; usually 0. */
    double jitter();

    /** What the user should know about this fit, apart from the jitter. */
    default List<String> warnings() {
        return List.of();
    }

    /** Writes whatever cannot be worked out again quickly from the rows and what all cells share. */
    default void write(BinaryWriter out) {}
}
