package io.copse.kernels.drivers;

import io.copse.kernels.covariance.Quantity.Unit;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.data.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Adds to each row what some covariates were a little earlier, since heat builds up and a promotion empties the next week's baskets.
 * A point holds the time and then the covariates.
 *
 * @param remembered the covariates that get lags and averages
 * @param step the usual gap between rows
 */
public record Memory(int covariates, int[] remembered, double step, double[] halfLives) implements Serializable {
    static final int LAGS = 3;
    static final int AVERAGES = 3;
    private static final int MOST_REMEMBERED = 8;
    /** After so many half-lives, a row counts for less than a thousandth. */
    private static final int REACH = 10;
    /** A lag may reach over a weekend. */
    private static final double SLACK_STEPS = 2.5;

    /** @param numbers the covariates that are numbers and vary within a series */
    public static Memory of(int covariates, int[] numbers, double step, boolean calendar) {
        double hour = Unit.HOUR.seconds();
        double[] halfLives = calendar && step <= 2 * hour
                ? new double[] {2 * hour, 8 * hour, 32 * hour}
                : new double[] {step, 3 * step, 10 * step};
        return new Memory(covariates, numbers.length <= MOST_REMEMBERED ? numbers : new int[0], step, halfLives);
    }

    static Memory read(BinaryReader in) {
        int covariates = in.readInt();
        return new Memory(covariates, in.readIndices(covariates), in.readDouble(), in.readDoubles(AVERAGES));
    }

    void write(BinaryWriter out) {
        out.writeInt(covariates);
        out.writeInts(remembered);
        out.writeDouble(step);
        out.writeDoubles(halfLives);
    }

    /** How far back a row still matters. */
    public double reach() {
        return REACH * halfLives[AVERAGES - 1];
    }

    /** Where a covariate's lags begin, which its averages follow; negative if it has none. */
    int coordinateOf(int covariate) {
        int found = Arrays.binarySearch(remembered, covariate);
        return found < 0 ? -1 : 1 + covariates + found * (LAGS + AVERAGES);
    }

    /** Of one series' points by ascending time. What is not known of the past is taken to have been as it is now. */
    public Points expand(Points sorted) {
        Points expanded = Points.zeros(sorted.count(), 1 + covariates + remembered.length * (LAGS + AVERAGES));
        for (int row = 0; row < sorted.count(); row++) {
            System.arraycopy(
                    sorted.values(),
                    row * sorted.dimensions(),
                    expanded.values(),
                    row * expanded.dimensions(),
                    1 + covariates);
        }
        for (int covariate : remembered) {
            remember(expanded, covariate);
        }
        return expanded;
    }

    /** Rows that share a time count as their mean, and do not see one another. */
    private void remember(Points points, int covariate) {
        int first = coordinateOf(covariate);
        double[] lags = new double[LAGS];
        double[] lagTimes = Vectors.filled(LAGS, Double.NEGATIVE_INFINITY);
        double[] sums = new double[AVERAGES];
        double[] counts = new double[AVERAGES];
        for (int from = 0, to; from < points.count(); from = to) {
            double time = points.get(from, Sampling.TIME);
            for (int at = 0; from > 0 && at < AVERAGES; at++) {
                double kept = Math.pow(0.5, (time - points.get(from - 1, Sampling.TIME)) / halfLives[at]);
                sums[at] *= kept;
                counts[at] *= kept;
            }
            double total = 0;
            int known = 0;
            for (to = from; to == from || (to < points.count() && points.get(to, Sampling.TIME) == time); to++) {
                double now = points.get(to, 1 + covariate);
                for (int at = 0; at < LAGS; at++) {
                    points.set(to, first + at, time - lagTimes[at] <= (at + 1 + SLACK_STEPS) * step ? lags[at] : now);
                }
                for (int at = 0; at < AVERAGES; at++) {
                    points.set(
                            to,
                            first + LAGS + at,
                            Double.isNaN(now) ? sums[at] / counts[at] : (sums[at] + now) / (counts[at] + 1));
                }
                total += Double.isNaN(now) ? 0 : now;
                known += Double.isNaN(now) ? 0 : 1;
            }
            if (known > 0) {
                System.arraycopy(lags, 0, lags, 1, LAGS - 1);
                System.arraycopy(lagTimes, 0, lagTimes, 1, LAGS - 1);
                lags[0] = total / known;
                lagTimes[0] = time;
                Arrays.setAll(sums, at -> sums[at] + lags[0]);
                Arrays.setAll(counts, at -> counts[at] + 1);
            }
        }
    }
}
