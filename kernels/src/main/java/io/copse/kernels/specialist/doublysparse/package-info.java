/** Variational state-space GPs whose inducing variables are whole states at knots. */
package io.copse.kernels.specialist.doublysparse;
