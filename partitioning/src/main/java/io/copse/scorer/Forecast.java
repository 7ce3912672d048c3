package io.copse.scorer;

import java.io.Serializable;

/**
 * What a model expects of one series at one future time.
 *
 * @param series its key, or its label's name if there are several labels; empty if there is only one series
 * @param time a {@code Double} or a {@code LocalDate}, as in training; a {@code LocalDateTime} if training had times without a
 *     zone; or else an {@code Instant}
 * @since 0.3.0
 */
public record Forecast(String series, Object time, Prediction prediction) implements Serializable {}
