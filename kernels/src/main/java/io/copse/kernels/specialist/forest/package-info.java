/**
 * Internal: a Gaussian process whose kernel is the share of a forest's trees that put two points in one leaf, averaged
 * over forests drawn from their posterior. {@link io.copse.kernels.specialist.forest.ForestSampler} draws them, and {@link
 * io.copse.kernels.specialist.forest.ForestMixture} predicts.
 */
package io.copse.kernels.specialist.forest;
