/** Internal: a stagewise sum of shallow binary-tree GPs. */
package io.copse.kernels.boosting;
