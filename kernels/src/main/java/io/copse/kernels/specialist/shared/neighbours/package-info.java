/** Internal: finding and choosing points by distance. */
package io.copse.kernels.specialist.shared.neighbours;
