package io.copse.kernels.specialist.multiscale;

/**
 * The size of the model and of its search.
 *
 * @param basisSize the most basis functions
 * @param tied whether all keep the kernel's widths, which makes the model FITC
 * @param evaluations the most evaluations of the likelihood in the search on the driver
 * @param passes the most evaluations over all rows after it
 */
public record MultiscaleOptions(int basisSize, boolean tied, int evaluations, int passes) {}
