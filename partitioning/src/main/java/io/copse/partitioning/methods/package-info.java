/** Internal: the seam between a method and the rest. */
package io.copse.partitioning.methods;
