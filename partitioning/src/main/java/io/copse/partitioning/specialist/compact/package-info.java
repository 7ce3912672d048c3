/** Internal: the family of local experts with compactly supported kernels. */
package io.copse.partitioning.specialist.compact;
