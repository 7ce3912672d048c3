/** Internal: what the families for maps and other data of few dimensions share. */
package io.copse.kernels.spatial;
