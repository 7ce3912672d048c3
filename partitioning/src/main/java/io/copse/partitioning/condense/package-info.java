/** Learns to condense texts and the numbers of a wide table to a few columns, before any family sees them. */
package io.copse.partitioning.condense;
