/** A variational GP on a full grid of inducing points, whose mean is a Tucker decomposition. */
package io.copse.kernels.specialist.tucker;
