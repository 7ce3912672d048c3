/** Internal: trains the forest-kernel GP, one Markov chain to a task. */
package io.copse.partitioning.specialist.forest;
