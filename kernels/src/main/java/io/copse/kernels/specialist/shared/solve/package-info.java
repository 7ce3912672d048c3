/** Internal: iterative solves with covariances that are too large to factorise. */
package io.copse.kernels.specialist.shared.solve;
