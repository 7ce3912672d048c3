package io.copse.kernels.specialist.shared.acquisition;

import io.copse.kernels.data.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Moves a point into a box and within some linear limits, by Hildreth's ascent on one limit's multiplier at a time. The box is scaled
 * to the unit cube, and the equations are first taken out of the later limits, so that limits which are nearly parallel settle fast.
 */
final class Projection {
    private static final int MOST_SWEEPS = 300;

    /** Of a limit whose terms are at most 1 in all. */
    private static final double TOLERANCE = 1e-13;

    /** A limit that the equations shrink to less than this follows from them or contradicts them. */
    private static final double NEGLIGIBLE = 1e-9;

    private Projection() {}

    /** A point near the wish, or none if the limits leave none in the box. */
    static Optional<double[]> of(double[] wish, double[] lows, double[] highs, List<LinearLimit> limits) {
        double[] widths = Vectors.plus(highs, -1, lows);
        List<LinearLimit> scaled = new ArrayList<>();
        for (LinearLimit limit : limits.stream()
                .sorted(Comparator.comparing(one -> !one.isEquation()))
                .toList()) {
            LinearLimit rest = without(scaled, onCube(limit, lows, widths));
            if (Arrays.stream(rest.coefficients()).anyMatch(term -> Math.abs(term) > NEGLIGIBLE)) {
                scaled.add(rest);
            } else if (Math.abs(rest.shortfall(0)) > 10 * TOLERANCE) {
                return Optional.empty();
            }
        }
        double[] pushed =
                Vectors.of(wish.length, axis -> widths[axis] > 0 ? (wish[axis] - lows[axis]) / widths[axis] : 0);
        return ascend(pushed, scaled)
                ? Optional.of(Vectors.of(
                        wish.length, axis -> Math.min(highs[axis], lows[axis] + widths[axis] * clipped(pushed[axis]))))
                : Optional.empty();
    }

    private static LinearLimit onCube(LinearLimit limit, double[] lows, double[] widths) {
        double[] terms = limit.coefficients();
        double size = Double.MIN_NORMAL
                + IntStream.range(0, terms.length)
                        .mapToDouble(axis -> Math.abs(terms[axis]) * (Math.abs(lows[axis]) + widths[axis]))
                        .sum();
        double corner = Vectors.dot(terms, lows);
        return new LinearLimit(
                Vectors.of(terms.length, axis -> terms[axis] * widths[axis] / size),
                (limit.least() - corner) / size,
                (limit.greatest() - corner) / size);
    }

    private static LinearLimit without(List<LinearLimit> earlier, LinearLimit limit) {
        LinearLimit rest = limit;
        for (LinearLimit equation : earlier) {
            if (equation.isEquation()) {
                double[] terms = equation.coefficients();
                double share = Vectors.dot(terms, rest.coefficients()) / Vectors.dot(terms, terms);
                rest = new LinearLimit(
                        Vectors.plus(rest.coefficients(), -share, terms),
                        rest.least() - share * equation.least(),
                        rest.greatest() - share * equation.least());
            }
        }
        return rest;
    }

    /** Pushes the point along the limits' normals until its clipped form obeys them all. */
    private static boolean ascend(double[] pushed, List<LinearLimit> limits) {
        double[] multipliers = new double[limits.size()];
        for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
            if (limits.stream()
                    .allMatch(
                            limit -> Math.abs(limit.shortfall(sumAt(pushed, limit.coefficients(), 0))) <= TOLERANCE)) {
                return true;
            }
            for (int at = 0; at < multipliers.length; at++) {
                double[] terms = limits.get(at).coefficients();
                Vectors.addScaled(pushed, -multipliers[at], terms);
                multipliers[at] = multiplier(pushed, limits.get(at));
                if (Double.isNaN(multipliers[at])) {
                    return false;
                }
                Vectors.addScaled(pushed, multipliers[at], terms);
            }
        }
        return false;
    }

    /** The least push that meets one limit, or NaN. The sum is linear in it between the pushes that bring a coordinate to a face. */
    private static double multiplier(double[] from, LinearLimit limit) {
        double[] terms = limit.coefficients();
        double sum = sumAt(from, terms, 0);
        double target = sum + limit.shortfall(sum);
        if (Math.abs(target - sum) <= TOLERANCE) {
            return 0;
        }
        double sign = Math.signum(target - sum);
        double[] bends = IntStream.range(0, 2 * terms.length)
                .filter(at -> terms[at / 2] != 0)
                .mapToDouble(at -> sign * (at % 2 - from[at / 2]) / terms[at / 2])
                .filter(push -> push > 0)
                .sorted()
                .toArray();
        double last = 0;
        for (double bend : bends) {
            double next = sumAt(from, terms, sign * bend);
            if (sign * (next - target) >= -TOLERANCE) {
                return sign * (last + (bend - last) * Math.min(1, (target - sum) / (next - sum)));
            }
            last = bend;
            sum = next;
        }
        return Double.NaN;
    }

    private static double sumAt(double[] point, double[] terms, double push) {
        double sum = 0;
        for (int axis = 0; axis < terms.length; axis++) {
            sum += terms[axis] * clipped(point[axis] + push * terms[axis]);
        }
        return sum;
    }

    private static double clipped(double value) {
        return Math.max(0, Math.min(1, value));
    }
}
