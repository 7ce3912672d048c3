/** Internal: the recursively low-rank kernel, solved exactly by passing messages on its tree. */
package io.copse.kernels.specialist.hierarchical;
