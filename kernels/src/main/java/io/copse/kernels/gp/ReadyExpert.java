package io.copse.kernels.gp;

import io.copse.kernels.data.Points;

/** An expert in the form that answers queries. Safe for use by many threads. */
public interface ReadyExpert {
    /** A query's answer does not depend on the rest of the batch. */
    LatentEstimate estimate(Points queries);
}
