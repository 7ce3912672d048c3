package io.copse.kernels.likelihood;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution. */
public final class Normal {
    private static final double ROOT_TWO = Math.sqrt(2);

    private Normal() {}

    public static double cdf(double z) {
        return Erf.erfc(-z / ROOT_TWO) / 2;
    }

    public static double quantile(double probability) {
        return ROOT_TWO * Erf.erfInv(2 * probability - 1);
    }

    /** Of an error whose mean is zero. */
    public static double logDensity(double error, double variance) {
        return -(Math.log(2 * Math.PI * variance) + error * error / variance) / 2;
    }
}
