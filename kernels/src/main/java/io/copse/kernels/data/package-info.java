/** Internal: blocks of numbers, their binary form and their hashes. */
package io.copse.kernels.data;
