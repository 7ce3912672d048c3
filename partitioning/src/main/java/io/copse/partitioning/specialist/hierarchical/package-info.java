/** Internal: one hierarchical GP over all rows. Executors hold its subtrees, and the driver solves its top. */
package io.copse.partitioning.specialist.hierarchical;
