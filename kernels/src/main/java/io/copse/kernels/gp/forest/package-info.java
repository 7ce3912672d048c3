/**
 * Internal: a Gaussian process whose kernel is the share of a forest's trees that put two points in one leaf, averaged
 * over forests drawn from their posterior. {@link io.copse.kernels.gp.forest.ForestSampler} draws them, and {@link
 * io.copse.kernels.gp.forest.ForestMixture} predicts.
 */
package io.copse.kernels.gp.forest;
