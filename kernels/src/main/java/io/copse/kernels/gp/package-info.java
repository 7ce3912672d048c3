/** Internal: what all GPs share, and the exact dense GP. Each package below is one method's mathematics. */
package io.copse.kernels.gp;
