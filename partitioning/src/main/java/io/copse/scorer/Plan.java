package io.copse.scorer;

import io.copse.training.Choices;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * Which future rows of a model of series to draw paths through, and how to add them up. Start with {@link #ahead} or {@link
 * #ofFutureRows}. Each method returns a changed copy.
 *
 * <pre>{@code
 * Plan monthByStore = Plan.ahead("8").sumOf(4).totalBy("store");
 * }</pre>
 *
 * @param horizon empty for just the future rows that are given
 * @param step empty for each series' own rhythm
 * @param sum how many consecutive times are added up; 1 for none
 * @param totalled whether series are added up
 * @param keys the key columns that totals keep apart
 * @since 0.3.0
 */
public record Plan(
        String horizon,
        String step,
        int sum,
        boolean totalled,
        List<String> keys,
        int draws,
        long seed,
        double level,
        List<Double> quantiles)
        implements Serializable {
    /** With so many paths, the end of a 95% interval is good to about 3% of its distance from the middle. */
    private static final int DRAWS = 2000;

    /**
     * Each series from its last row on.
     *
     * @param horizon as for {@link Scorer#forecast}
     * @since 0.3.0
     */
    public static Plan ahead(String horizon) {
        return new Plan(horizon, "", 1, false, List.of(), DRAWS, 0, Choices.INTERVAL_LEVEL, List.of());
    }

    /**
     * Exactly the future rows that are given. Without any, as many steps as one sum has.
     *
     * @since 0.3.0
     */
    public static Plan ofFutureRows() {
        return ahead("");
    }

    /**
     * The time between forecasts, such as 7d.
     *
     * @since 0.3.0
     */
    public Plan withStep(String value) {
        return new Plan(horizon, value, sum, totalled, keys, draws, seed, level, quantiles);
    }

    /**
     * Adds up each run of so many times. The last run may be shorter.
     *
     * @since 0.3.0
     */
    public Plan sumOf(int steps) {
        return new Plan(horizon, step, steps, totalled, keys, draws, seed, level, quantiles);
    }

    /**
     * Adds up the series that agree in these key columns. Without any, all series make one total.
     *
     * @since 0.3.0
     */
    public Plan totalBy(String... columns) {
        return new Plan(horizon, step, sum, true, List.of(columns), draws, seed, level, quantiles);
    }

    /**
     * How many paths are drawn; by default 2,000.
     *
     * @since 0.3.0
     */
    public Plan withDraws(int value) {
        return new Plan(horizon, step, sum, totalled, keys, value, seed, level, quantiles);
    }

    /**
     * The same seed gives the same paths.
     *
     * @since 0.3.0
     */
    public Plan withSeed(long value) {
        return new Plan(horizon, step, sum, totalled, keys, draws, value, level, quantiles);
    }

    /**
     * The probability of the intervals; by default 0.95.
     *
     * @since 0.3.0
     */
    public Plan withLevel(double value) {
        return new Plan(horizon, step, sum, totalled, keys, draws, seed, value, quantiles);
    }

    /**
     * Adds a column for each of these quantiles, such as {@code quantile_0.9}.
     *
     * @since 0.3.0
     */
    public Plan withQuantiles(double... probabilities) {
        return new Plan(
                horizon,
                step,
                sum,
                totalled,
                keys,
                draws,
                seed,
                level,
                Arrays.stream(probabilities).boxed().toList());
    }
}
