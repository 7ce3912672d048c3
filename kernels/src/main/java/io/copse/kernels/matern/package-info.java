/**
 * Internal: the correlated model of Schürch, Azzimonti, Benavoli and Zaffalon, "Correlated Product of Experts for Sparse
 * Gaussian Process Regression", and the block-sparse algebra that it needs.
 */
package io.copse.kernels.matern;
