/** Internal: the default, which is several families fitted to a label, or to each of its classes. */
package io.copse.partitioning.ensemble;
