/** Internal: the mathematics of the methods for special cases, a package each. */
package io.copse.kernels.specialist;
