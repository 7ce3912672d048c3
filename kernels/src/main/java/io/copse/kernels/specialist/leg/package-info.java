/** Internal: kernels that are learned whole, for series of one label or several. */
package io.copse.kernels.specialist.leg;
