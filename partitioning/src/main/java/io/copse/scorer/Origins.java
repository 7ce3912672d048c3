package io.copse.scorer;

import io.copse.training.Choices;
import java.io.Serializable;
import java.util.List;

/**
 * The times from which a backtest forecasts. Each fit sees the rows up to and including its origin. Start with {@link #latest} or {@link #at}.
 *
 * @param horizon as for {@link Scorer#forecast}, counted from each origin
 * @param times those that were listed
 * @param count of the origins that end where the table does, if none was listed
 * @param spacing between those; empty for the horizon
 * @since 0.3.0
 */
public record Origins(String horizon, List<String> times, int count, String spacing, double level)
        implements Serializable {
    /**
     * So many origins, a horizon apart. The last forecast ends with the table.
     *
     * @since 0.3.0
     */
    public static Origins latest(int count, String horizon) {
        return new Origins(horizon, List.of(), count, "", Choices.INTERVAL_LEVEL);
    }

    /**
     * These origins: numbers, {@code java.time} values or their ISO texts. A time without an offset is on the series' own clock.
     *
     * @since 0.3.0
     */
    public static Origins at(List<?> times, String horizon) {
        return new Origins(horizon, times.stream().map(String::valueOf).toList(), 0, "", Choices.INTERVAL_LEVEL);
    }

    /**
     * The time between the {@link #latest} origins, in the form of a horizon.
     *
     * @since 0.3.0
     */
    public Origins every(String value) {
        return new Origins(horizon, times, count, value, level);
    }

    /**
     * The probability of the intervals; by default 0.95.
     *
     * @since 0.3.0
     */
    public Origins withLevel(double value) {
        return new Origins(horizon, times, count, spacing, value);
    }
}
