/** Internal: smooth minimisation for training. */
package io.copse.kernels.optimize;
