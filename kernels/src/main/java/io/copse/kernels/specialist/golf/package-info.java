/** Orthogonal latent factors for grids with gaps, sampled by Markov chain Monte Carlo. */
package io.copse.kernels.specialist.golf;
