/** Internal: a separable Matérn process on a grid with gaps, solved by Kalman products and conjugate gradients. */
package io.copse.kernels.specialist.lattice;
