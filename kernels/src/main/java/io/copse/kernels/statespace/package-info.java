/**
 * Internal: exact Gaussian-process inference along one axis, in time linear in the rows, for any {@link
 * io.copse.kernels.statespace.StateSpaceModel}. Rows are sorted by time, which is their coordinate 0.
 *
 * <p>{@link io.copse.kernels.statespace.Filter} gives the likelihood and forecasts, {@link
 * io.copse.kernels.statespace.LikelihoodGradient} its gradient, and {@link io.copse.kernels.statespace.Smoother} the
 * posterior anywhere. {@link io.copse.kernels.statespace.RangeMessage} and {@link
 * io.copse.kernels.statespace.CyclicReduction} split one series over many tasks, and {@link
 * io.copse.kernels.statespace.KalmanFactor} solves and multiplies with the covariance matrix.
 */
package io.copse.kernels.statespace;
