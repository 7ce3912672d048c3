/** Internal: from a Gaussian belief about the latent function to the distribution of a label. */
package io.copse.kernels.likelihood;
