package io.copse.api;

import io.copse.InvalidInputException;
import io.copse.partitioning.table.Feature;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;

/** What a column of Java values holds. */
enum ValueKind {
    NUMBERS(Feature.Type.NUMBER, "numbers", Number.class),
    CATEGORIES(Feature.Type.CATEGORY, "text", CharSequence.class, Character.class, Boolean.class, Enum.class),
    DATES(Feature.Type.DATE, "dates", LocalDate.class, java.sql.Date.class),
    CLOCK_TIMES(Feature.Type.TIMESTAMP, "times without a zone", LocalDateTime.class),
    INSTANTS(
            Feature.Type.TIMESTAMP,
            "instants",
            Instant.class,
            OffsetDateTime.class,
            ZonedDateTime.class,
            Timestamp.class);

    final Feature.Type type;
    final String words;

    @SuppressWarnings("ImmutableEnumChecker") // It is a List.of.
    private final List<Class<?>> classes;

    ValueKind(Feature.Type type, String words, Class<?>... classes) {
        this.type = type;
        this.words = words;
        this.classes = List.of(classes);
    }

    /** Refuses a mixture. A column of nothing but missing values holds numbers. */
    static ValueKind of(String column, List<?> values) {
        Object first = null;
        ValueKind kind = NUMBERS;
        for (Object value : values) {
            if (value == null || (value instanceof Number number && Double.isNaN(number.doubleValue()))) {
                continue;
            }
            if (first == null) {
                first = value;
                kind = ofValue(column, value);
            } else if (value.getClass() != first.getClass() && ofValue(column, value) != kind) {
                throw new InvalidInputException("Column '" + column + "' holds both " + kind.words + " and "
                        + ofValue(column, value).words + ", such as '" + first + "' and '" + value
                        + "'. Give values of one kind, and null for a missing one.");
            }
        }
        return kind;
    }

    private static ValueKind ofValue(String column, Object value) {
        return Arrays.stream(values())
                .filter(kind -> kind.classes.stream().anyMatch(type -> type.isInstance(value)))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException("Column '" + column + "' holds a "
                        + value.getClass().getTypeName()
                        + ". Convert it to a number, text, a LocalDate, a LocalDateTime or an Instant."));
    }
}
