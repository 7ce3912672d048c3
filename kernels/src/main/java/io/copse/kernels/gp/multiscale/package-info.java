/**
 * Internal: a sparse Gaussian process on a few Gaussian basis functions, each with widths of its own. {@link
 * io.copse.kernels.gp.multiscale.MultiscaleSearch} learns them, and {@link io.copse.kernels.gp.multiscale.MultiscaleGp}
 * predicts.
 */
package io.copse.kernels.gp.multiscale;
