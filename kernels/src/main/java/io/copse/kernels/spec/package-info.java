/**
 * Internal: the text form of a kernel, such as {@code trend + periodic(365.25d) * matern32(length=10y)}. This package
 * knows the grammar; each expert family decides which names it accepts and what they mean.
 */
package io.copse.kernels.spec;
