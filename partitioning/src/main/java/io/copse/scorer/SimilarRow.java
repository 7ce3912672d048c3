package io.copse.scorer;

import java.util.Map;

/**
 * A training row that is like a given one.
 *
 * @param values by feature, a number or the text of a category or a time. Missing values, texts and categories of more than 100 levels are left out.
 * @param label a number, or the name of a class
 * @param distance 0 for an equal row. Each feature counts by how much it matters.
 * @since 0.3.0
 */
public record SimilarRow(Map<String, Object> values, Object label, double distance) {}
