/**
 * Internal: a sparse Gaussian process on a few Gaussian basis functions, each with widths of its own. {@link
 * io.copse.kernels.specialist.multiscale.MultiscaleSearch} learns them, and {@link io.copse.kernels.specialist.multiscale.MultiscaleGp}
 * predicts.
 */
package io.copse.kernels.specialist.multiscale;
