package io.copse.kernels.specialist.spacetime;

import io.copse.kernels.covariance.Matern;
import java.util.Arrays;

/**
 * The parameters of one term's kernel in space: a broad Matérn 3/2 mixed with a shrunken copy, the detail.
 *
 * @param rates what turns an offset along each axis into the argument of the broad part
 */
record SpatialShape(double[] rates, double detailShare, double shrinkage) {
    static final Matern MATERN = Matern.MATERN32;

    /** From the log lengths, the log odds of the detail's share, and the log of its shrinkage less 1. */
    static SpatialShape of(double[] parameters, int axes) {
        return new SpatialShape(
                Arrays.stream(parameters, 0, axes)
                        .map(log -> MATERN.rate() * Math.exp(-log))
                        .toArray(),
                1 / (1 + Math.exp(-parameters[axes])),
                1 + Math.exp(parameters[axes + 1]));
    }
}
