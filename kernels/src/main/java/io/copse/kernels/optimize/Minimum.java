package io.copse.kernels.optimize;

/**
 * The best point that a search saw.
 *
 * @param value positive infinity if the objective was not finite at the start, which is then the point
 */
public record Minimum(double[] point, double value, int evaluations) {}
