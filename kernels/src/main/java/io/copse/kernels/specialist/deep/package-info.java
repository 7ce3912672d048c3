/** A signal whose length scale and magnitude are themselves Gaussian processes of time. */
package io.copse.kernels.specialist.deep;
