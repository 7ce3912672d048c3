/** Internal: trains the sum of shallow trees, one fold to a task. */
package io.copse.partitioning.boosting;
