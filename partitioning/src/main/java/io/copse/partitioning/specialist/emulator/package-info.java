/** Many outputs of a simulator: tasks hold slices of the outputs, and all share one kernel. */
package io.copse.partitioning.specialist.emulator;
