/** Internal: the default, which blends local experts with a global family. */
package io.copse.partitioning.ensemble;
