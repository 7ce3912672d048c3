/** Internal: product Matérn GPs in a few dimensions, by exact fast products and conjugate gradients. */
package io.copse.kernels.specialist.exactmatern;
