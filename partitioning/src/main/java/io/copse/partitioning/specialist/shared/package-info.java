/** Internal: what several specialists use, and nothing else does. */
package io.copse.partitioning.specialist.shared;
