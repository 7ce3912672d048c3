/** Internal: what several specialists use, and nothing else does. */
package io.copse.kernels.specialist.shared;
