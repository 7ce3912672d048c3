package io.copse.python;

import com.fasterxml.jackson.databind.JsonNode;
import io.copse.partitioning.table.Feature;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One column of the rows that Python sent.
 *
 * @param values numbers, microseconds since 1970, or places among the levels; NaN is missing
 * @param zoned whether its times had a zone; empty if it has none
 */
record SentColumn(String name, Feature.Type type, double[] values, Object[] levels, Optional<Boolean> zoned) {
    static SentColumn of(JsonNode column) {
        return new SentColumn(
                column.path("name").asText(),
                Feature.Type.valueOf(column.path("type").asText()),
                Wire.numbers(column.path(Wire.VALUES)),
                Wire.as(Object[].class, column.path("levels")),
                Optional.of(column.path("zoned")).filter(JsonNode::isBoolean).map(JsonNode::asBoolean));
    }

    static List<SentColumn> allOf(JsonNode columns) {
        return IntStream.range(0, columns.size())
                .mapToObj(at -> of(columns.get(at)))
                .toList();
    }

    /** As the scorer takes it. */
    @Nullable
    Object get(int row) {
        double value = values[row];
        return Double.isNaN(value)
                ? null
                : switch (type) {
                    case NUMBER -> value;
                    case CATEGORY -> levels[(int) value];
                    case DATE, TIMESTAMP -> Instant.EPOCH.plus((long) value, ChronoUnit.MICROS);
                };
    }
}
