package io.copse.partitioning.specialist.suggest;

import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.model.Shard;

/** The only shard of a model that knows more about a search than its predictions tell. */
public interface SurrogateShard extends Shard {
    /** Over encoded queries, and in standardised units. */
    Surrogate surrogate();
}
