/**
 * Internal: the kernel of a time series. It turns a kernel's text and the covariates into a state-space model, finds
 * seasons, and learns hyperparameters. A point holds its time and then its covariates; rows are sorted by time.
 */
package io.copse.kernels.temporal;
