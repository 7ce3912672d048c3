/**
 * Internal: dense linear algebra on column-major matrices. The heavy routines run on the OpenBLAS in the jar, one
 * thread a call, or in plain Java where that cannot be loaded.
 */
package io.copse.kernels.linalg;
