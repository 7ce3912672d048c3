package io.copse.kernels.drivers;

import io.copse.kernels.data.Vectors;

/**
 * The sum of the drivers' effects on some rows, in two parts.
 *
 * @param profile the usual shape of a day, a week or a year
 * @param departure all the rest
 */
record Effects(double[] profile, double[] departure) {
    double[] total() {
        return Vectors.plus(profile, 1, departure);
    }
}
