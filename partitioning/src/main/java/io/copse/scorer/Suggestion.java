package io.copse.scorer;

import java.io.Serializable;
import java.util.Map;

/**
 * A row that is worth trying, and what the model expects of it.
 *
 * @param row by feature: a {@code Long} for a whole number, a {@code Double} for another, a category's text, a {@code LocalDate} or an {@code Instant}
 * @since 0.2.0
 */
public record Suggestion(Map<String, Object> row, Prediction prediction) implements Serializable {}
