/** Internal: smooth minimisation for training. The only package that uses Breeze, so scoring needs no Scala. */
package io.copse.kernels.optimize;
