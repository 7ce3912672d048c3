package io.copse.cotraining;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Limits;

/**
 * The differential privacy of a party's labels: if any one of them changes, the probability of any set of answers is at
 * most {@code exp(epsilon)} times what it was, plus {@code delta}.
 *
 * @param least with {@code greatest}, the labels' range, which must be known without looking at them. Others are clipped
 * @param budget the most epsilon that a party's folder may spend over all its starts. Only the first start sets it
 * @since 0.2.0
 */
public record Privacy(double epsilon, double delta, double least, double greatest, double budget) {
    /** The delta of the command line and of Python, unless another is given. */
    public static final double USUAL_DELTA = 1e-5;

    private static final double MOST_EPSILON = 100;
    private static final double LEAST_DELTA = 1e-12;

    public Privacy {
        require(
                epsilon >= 1e-3 && epsilon <= MOST_EPSILON,
                "epsilon is " + epsilon + "; give a number from 0.001 to 100.");
        require(
                delta >= LEAST_DELTA && delta < 0.1,
                "delta is " + delta + "; give a probability from 1e-12, and well below 1 over the number of rows.");
        require(
                least < greatest && greatest - least < Limits.MAGNITUDE,
                "The label's range is " + least + " to " + greatest + "; give two finite numbers, the lower first.");
        require(
                budget >= epsilon && Double.isFinite(budget),
                "The budget is " + budget + "; give a number of at least epsilon, " + epsilon + ".");
    }

    /**
     * With the usual delta, and a budget for one start.
     *
     * @since 0.2.0
     */
    public Privacy(double epsilon, double least, double greatest) {
        this(epsilon, USUAL_DELTA, least, greatest, epsilon);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new InvalidInputException(otherwise);
        }
    }
}
