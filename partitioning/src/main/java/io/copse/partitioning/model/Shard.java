package io.copse.partitioning.model;

import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.linalg.Matrix;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.table.Period;
import java.util.List;
import java.util.Optional;

/** The experts of one region, ready to answer encoded queries in standardised units. Safe for use by many threads. */
public interface Shard {
    /** Each family's latent posterior, uncalibrated. A query's answer does not depend on the rest of the batch. */
    List<LatentEstimate> estimate(Points queries);

    /** As {@link #estimate}, for queries beyond the period. The last family may then give one estimate for each {@link Continuation}. */
    default List<LatentEstimate> estimateLater(Points queries, Period period) {
        return estimate(queries);
    }

    /** The posterior correlation of the latent function among the queries, if the model can give it. */
    default Optional<Matrix> correlation(Points queries, Blend blend) {
        return Optional.empty();
    }

    /**
     * In place of {@link #correlation}, for a model that correlates queries in different shards too: joint draws of the
     * latent function's standard scores, a row for each query. Every shard is given the same seed.
     */
    default Optional<Matrix> drawScores(Points queries, int draws, long seed) {
        return Optional.empty();
    }

    /** For each of {@link Head#componentNames}, its posterior at the queries.  */
    default List<LatentGaussians> components(Points queries) {
        return List.of();
    }

    /** The boosted trees, if there are any. Every call must give the model's own background and {@link Players#ofColumn}. */
    default Optional<TreeScores> trees(Points background, int[] playerOf) {
        return Optional.empty();
    }

    /** Up to so many training rows near one query, the nearest first; none unless local experts hold them. */
    default List<Neighbour> neighbours(Points query, int count) {
        return List.of();
    }

    /** If {@link Head#hasFloors}, the total that each query has reached already, in the label's own units. */
    default double[] floors(Points queries) {
        return new double[queries.count()];
    }
}
