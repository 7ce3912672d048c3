package io.copse.kernels.likelihood;

import io.copse.kernels.data.Indices;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The distribution of values of which some are only known to lie below or above where they were seen, by the
 * self-consistent estimate of Turnbull, "Nonparametric Estimation of a Survivorship Function with Doubly Censored Data" (1974).
 *
 * @param below for each of the ascending values, the probability of those before it and half its own
 */
record CensoredSample(double[] values, double[] below) {
    private static final int ROUNDS = 40;

    /** The rows say nothing of what lies beyond them all, so it is spread over this distance. */
    private static final double BEYOND = 1;

    private static final int PLACES_BEYOND = 8;

    /** For each value, the censoring is -1 if the truth lies at or below it, 1 if at or above, and otherwise 0. */
    static CensoredSample of(double[] seen, int[] censoring) {
        int[] order = Indices.ascending(seen);
        int first = Arrays.stream(censoring).anyMatch(side -> side < 0) ? PLACES_BEYOND : 0;
        int count = first + seen.length + (Arrays.stream(censoring).anyMatch(side -> side > 0) ? PLACES_BEYOND : 0);
        double[] values = new double[count];
        double[] exact = new double[count];
        int[] sides = new int[count];
        double[] probabilities = new double[count];
        for (int at = 0; at < count; at++) {
            int rank = Math.max(0, Math.min(seen.length - 1, at - first));
            int outside = at - first - rank;
            values[at] = seen[order[rank]] + BEYOND * outside / PLACES_BEYOND;
            sides[at] = outside == 0 ? censoring[order[rank]] : 0;
            exact[at] = outside == 0 && sides[at] == 0 ? 1 : 0;
            probabilities[at] = outside != 0 ? 1.0 / PLACES_BEYOND : exact[at];
        }
        for (int round = 0; count > seen.length && round < ROUNDS; round++) {
            double[] next = exact.clone();
            shareOut(probabilities, sides, -1, next);
            shareOut(probabilities, sides, 1, next);
            probabilities = next;
        }
        return withoutEmpty(values, probabilities);
    }

    double quantile(double probability) {
        int found = Arrays.binarySearch(below, probability);
        int above = found >= 0 ? found : -found - 1;
        if (above == 0 || above == values.length) {
            return values[Math.max(0, above - 1)];
        }
        return values[above - 1]
                + (values[above] - values[above - 1])
                        * (probability - below[above - 1])
                        / (below[above] - below[above - 1]);
    }

    /** Each censored value is shared among the places on its side, in proportion to what they have. */
    private static void shareOut(double[] probabilities, int[] sides, int side, double[] into) {
        int count = probabilities.length;
        double[] beyond = new double[count];
        double sum = 0;
        for (int step = 0; step < count; step++) {
            int at = side < 0 ? step : count - 1 - step;
            sum += probabilities[at];
            beyond[at] = sum;
        }
        double rate = 0;
        for (int step = count - 1; step >= 0; step--) {
            int at = side < 0 ? step : count - 1 - step;
            rate += sides[at] == side ? 1 / beyond[at] : 0;
            into[at] += rate * probabilities[at];
        }
    }

    private static CensoredSample withoutEmpty(double[] values, double[] probabilities) {
        int[] kept = IntStream.range(0, probabilities.length)
                .filter(at -> probabilities[at] > 1e-6)
                .toArray();
        double[] below = new double[kept.length];
        // One more row's worth lies outside them all, as in conformal prediction.
        double total = Arrays.stream(probabilities).sum() + 1;
        double sum = 0.5;
        for (int at = 0; at < kept.length; sum += probabilities[kept[at++]]) {
            below[at] = (sum + probabilities[kept[at]] / 2) / total;
        }
        return new CensoredSample(Indices.select(values, kept), below);
    }
}
