/** Internal: online detection of changes in the level or variance of a correlated series. */
package io.copse.kernels.specialist.changepoint;
