package io.copse.partitioning.model;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.LatentGaussians;
import java.util.function.IntFunction;

/** The head of a model whose shards each hold some of the labels for all rows, so that a row's labels need every shard. */
public interface SlicedHead extends Head {
    /** Each query's labels in turn, in their own units. The queries' keys are not read. */
    LatentGaussians estimateEveryLabel(Points queries, IntFunction<Shard> shards);
}
