package io.copse.kernels.specialist.forest;

import java.io.Serializable;

/**
 * How long to sample, and what to keep.
 *
 * @param sweeps of each chain; the first half is burn-in
 * @param draws forests that each chain keeps, evenly spaced over its second half
 */
public record ForestOptions(int trees, int chains, int sweeps, int draws) implements Serializable {}
