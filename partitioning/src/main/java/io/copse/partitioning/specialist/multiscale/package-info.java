/** Internal: trains the sparse multiscale GP, summing its likelihood and gradient across executors. */
package io.copse.partitioning.specialist.multiscale;
