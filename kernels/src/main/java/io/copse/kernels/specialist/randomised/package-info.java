/** A sparse variational GP trained by unbiased gradients, from truncated solves and random traces. */
package io.copse.kernels.specialist.randomised;
