/** Internal: Gaussian processes with a dense covariance matrix, their kernels and their likelihood. */
package io.copse.kernels.dense;
