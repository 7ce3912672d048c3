package io.copse.kernels.specialist.shared.variational;

import io.copse.kernels.data.RowSource;
import io.copse.kernels.data.Rows;

/** Learns a variational GP. Rows that are held out of it choose among its steps. */
public interface InducedSearch<G extends InducedGp> {
    /** A start that suits a pilot's kernel and a sample in random order. Its mean need not be fitted. */
    G start(RbfScales pilot, Rows sample);

    /** Searches on the driver's cores. */
    G explore(G start, Rows sample, Rows heldOut, int threads);

    /** Carries on over a source that has {@code growth} times the sample's rows. */
    G refine(G explored, RowSource source, double growth, Rows heldOut);
}
