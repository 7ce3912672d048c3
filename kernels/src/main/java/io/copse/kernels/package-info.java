/** Internal: the mathematics of one expert, one package per method. Nothing here or below is a public API. */
package io.copse.kernels;
