/** Internal: a compactly supported kernel over a low-rank one, whose variances cost only as much as a neighbourhood. */
package io.copse.kernels.specialist.compact;
