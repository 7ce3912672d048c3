/** Internal: sums of separable space-time kernels as state-space models over a few inducing sites. */
package io.copse.kernels.specialist.spacetime;
