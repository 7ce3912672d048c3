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
        // Each count's terms follow from the last one's, since a score asks for thousands of these in a row.
        double scaled = amount / size;
        int first = firstAround(events);
        int last = lastAround(events);
        double chance = Math.exp(logChance(events, first));
        double fitsIn = Gamma.regularizedGammaP(first, scaled);
        double exactly = Math.exp(logChance(scaled, first));
        double sum = Math.exp(-events);
        for (int count = first; count <= last; count++) {
            sum += chance * Math.max(0, fitsIn);
            fitsIn -= exactly;
            chance *= events / (count + 1);
            exactly *= scaled / (count + 1);
        }
        return Math.min(1, sum);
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
                .mapToDouble(count -> logChance(events, count) + logGammaDensity(count, size, amount))
                .toArray();
        double largest = Arrays.stream(terms).max().orElseThrow();
        return largest
                + Math.log(Arrays.stream(terms)
                        .map(term -> Math.exp(term - largest))
                        .sum());
    }

    private static double logChance(double mean, int count) {
        return count * Math.log(mean) - mean - Gamma.logGamma(count + 1);
    }

    private static double logGammaDensity(double shape, double scale, double amount) {
        return shape * Math.log(amount / scale) - amount / scale - Gamma.logGamma(shape) - Math.log(amount);
    }

    private static IntStream countsAround(double centre) {
        return IntStream.rangeClosed(firstAround(centre), lastAround(centre));
    }

    private static int firstAround(double centre) {
        return (int) Math.max(1, centre - REACH * (1 + Math.sqrt(centre)));
    }

    private static int lastAround(double centre) {
        return (int) (centre + REACH * (1 + Math.sqrt(centre)));
    }
}
