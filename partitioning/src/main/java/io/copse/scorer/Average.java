package io.copse.scorer;

/**
 * The label's average over the rows of a region.
 *
 * @param region empty if all rows make one region
 * @param rows how many were averaged
 * @param variance of the average. Each row's noise is in it, and so matters the less the more rows there are.
 * @param lower the lower end of a normal interval
 * @since 0.3.0
 */
public record Average(String region, int rows, double mean, double variance, double lower, double upper) {}
