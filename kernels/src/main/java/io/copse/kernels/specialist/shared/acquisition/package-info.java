/** Chooses the points that are most worth trying next, given what a model believes. */
package io.copse.kernels.specialist.shared.acquisition;
