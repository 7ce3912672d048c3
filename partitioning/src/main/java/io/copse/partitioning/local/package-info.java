/**
 * Internal: local experts in the cells of a KD-tree, fused and calibrated.
 *
 * <p>The top of the tree, grown on a sample, cuts the rows into shards that one task can hold, each with a halo of its
 * neighbours' rows. Inside a shard every family has a layer: its own cells, cut exactly and in its own metric. A query
 * therefore needs one shard only, and the rows are stored once however many experts read them.
 */
package io.copse.partitioning.local;
