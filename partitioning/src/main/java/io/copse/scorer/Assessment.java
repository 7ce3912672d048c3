package io.copse.scorer;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Suggestions;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * What an evaluation found. It prints as the command {@code evaluate} does, and its figures have the names of that command's JSON.
 *
 * @since 0.3.0
 */
public final class Assessment {
    private final Map<String, Object> figures;
    private final String text;

    Assessment(Map<String, Object> figures, String text) {
        this.figures = figures;
        this.text = text;
    }

    /**
     * A number by its name, such as {@code rmse}, {@code deviance} or {@code recall}; NaN if these rows leave it undefined.
     *
     * @since 0.3.0
     */
    public double figure(String name) {
        Object value = figures.get(name);
        if (!figures.containsKey(name) || !(value == null || value instanceof Number)) {
            throw new InvalidInputException("There is no number '" + name + "' among the figures. "
                    + Suggestions.hint(name, List.copyOf(figures.keySet())));
        }
        return value instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    /**
     * The rows of {@code segments}, {@code thresholds} or {@code drift}; none if there is no such table.
     *
     * @since 0.3.0
     */
    @SuppressWarnings("unchecked")
    public List<Map<String, Object>> table(String name) {
        return figures.get(name) instanceof List<?> rows && rows.stream().allMatch(Map.class::isInstance)
                ? List.copyOf((List<Map<String, Object>>) rows)
                : List.of();
    }

    /**
     * All of them. One that is undefined is null.
     *
     * @since 0.3.0
     */
    public Map<String, Object> figures() {
        return Collections.unmodifiableMap(figures);
    }

    @Override
    public String toString() {
        return text;
    }
}
