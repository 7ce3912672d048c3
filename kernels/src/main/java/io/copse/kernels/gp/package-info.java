/** Internal: what all GPs share, and the exact dense GP. */
package io.copse.kernels.gp;
