/** Internal: covariance functions, and their text form. */
package io.copse.kernels.covariance;
