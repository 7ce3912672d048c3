package io.copse.kernels.likelihood;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;

/** A Poisson number of exponential amounts, which is the Tweedie distribution of power 1.5. */
record CompoundPoisson(double events, double size) {
    /** Terms are summed over so many deviations on each side of the largest. */
    private static final double REACH = 9;
    /** With so many events, a gamma of the same moments is as good. */
    private static final double MANY_EVENTS = 1e4;

    static CompoundPoisson of(double mean, double variance) {
        return new CompoundPoisson(2 * mean * mean / variance, variance / (2 * mean));
    }

    double cdf(double amount) {
        if (events > MANY_EVENTS) {
            return Gamma.regularizedGammaP(events / 2, amount / (2 * size));
        }
        return Math.min(
                1,
                Math.exp(-events)
                        + countsAround(events)
                                .mapToDouble(count ->
                                        Math.exp(logChance(count)) * Gamma.regularizedGammaP(count, amount / size))
                                .sum());
    }

    /** At zero, the logarithm of its probability. */
    double logDensity(double amount) {
        if (amount == 0) {
            return -events;
        }
        if (events > MANY_EVENTS) {
            return logGammaDensity(events / 2, 2 * size, amount);
        }
        double[] terms = countsAround(Math.min(MANY_EVENTS * REACH, Math.sqrt(events * amount / size)))
                .mapToDouble(count -> logChance(count) + logGammaDensity(count, size, amount))
                .toArray();
        double largest = Arrays.stream(terms).max().orElseThrow();
        return largest
                + Math.log(Arrays.stream(terms)
                        .map(term -> Math.exp(term - largest))
                        .sum());
    }

    private double logChance(int count) {
        return count * Math.log(events) - events - Gamma.logGamma(count + 1);
    }

    private static double logGammaDensity(double shape, double scale, double amount) {
        return shape * Math.log(amount / scale) - amount / scale - Gamma.logGamma(shape) - Math.log(amount);
    }

    private static IntStream countsAround(double centre) {
        double reach = REACH * (1 + Math.sqrt(centre));
        return IntStream.rangeClosed((int) Math.max(1, centre - reach), (int) (centre + reach));
    }
}
