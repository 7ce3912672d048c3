/**
 * Internal: a fitted model as a small head and any number of shards. The head sends each query to exactly one shard,
 * so a model of any size is stored, moved and scored in the same way.
 */
package io.copse.partitioning.model;
