package io.copse.scorer;

import java.io.Serializable;
import java.util.Map;

/**
 * What a model expects of one series at one future time.
 *
 * @param series its key, or its label's name if there are several labels; empty if there is only one series. The values of
 *     several key columns are joined, as in {@code Leeds / tea}.
 * @param time a {@code Double} or a {@code LocalDate}, as in training; a {@code LocalDateTime} if training had times without a
 *     zone; or else an {@code Instant}
 * @param keys the text of each key column by its name, in the order of training
 * @since 0.3.0
 */
public record Forecast(String series, Object time, Prediction prediction, Map<String, String> keys)
        implements Serializable {
    /**
     * Without the keys by name.
     *
     * @since 0.3.0
     */
    public Forecast(String series, Object time, Prediction prediction) {
        this(series, time, prediction, Map.of());
    }
}
