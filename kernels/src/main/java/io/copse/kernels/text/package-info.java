/** Internal: text for people to read. */
package io.copse.kernels.text;
