/** Internal: one additive model over all rows, whose sums are formed in parallel. */
package io.copse.partitioning.specialist.additive;
