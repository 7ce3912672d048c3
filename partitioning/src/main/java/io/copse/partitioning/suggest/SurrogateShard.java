package io.copse.partitioning.suggest;

import io.copse.kernels.acquisition.Surrogate;
import io.copse.partitioning.model.Shard;

/** The only shard of a model that knows more about a search than its predictions tell. */
public interface SurrogateShard extends Shard {
    /** Over encoded queries, and in standardised units. */
    Surrogate surrogate();
}
