/**
 * Internal: a Gaussian process that is a sum of one curve per feature. It works on two levels. The fine level is each
 * feature's distinct values, where a Kalman smoother is exact. The coarse level is a few knots per feature, where all
 * features are solved together by dense algebra.
 */
package io.copse.kernels.specialist.additive;
