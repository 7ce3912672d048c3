/** Linear models and principal components of sparse rows. */
package io.copse.kernels.sparse;
