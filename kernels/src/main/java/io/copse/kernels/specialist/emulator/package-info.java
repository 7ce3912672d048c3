/** The parallel partial GP: many outputs of a simulator, observed at the same runs, share one kernel and one factorisation. */
package io.copse.kernels.specialist.emulator;
