package io.copse.partitioning.table;

import io.copse.InvalidInputException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/** Reads Java values as features. The stages and the scorer share it, so that they agree. */
public final class RawValues {
    private static final double SECONDS_PER_DAY = 86_400;
    private static final double NANOS_PER_SECOND = 1e9;

    private RawValues() {}

    /** A category's name, or null if it is missing. A whole number has one name whatever its type: 3.0 is "3". */
    public static @Nullable String level(@Nullable Object value) {
        if (value instanceof Double || value instanceof Float) {
            double number = ((Number) value).doubleValue();
            if (Double.isFinite(number)) {
                return level(new BigDecimal(value.toString()));
            }
            return Double.isNaN(number) ? null : value.toString();
        }
        if (value instanceof BigDecimal decimal) {
            return decimal.stripTrailingZeros().toPlainString();
        }
        return value == null ? null : value.toString();
    }

    /** A number, or a time as seconds since 1970. A time without a zone is taken to be in UTC. Null is NaN. */
    public static double number(Feature feature, @Nullable Object value) {
        if (value == null) {
            return Double.NaN;
        }
        boolean wantsNumber = feature.type() == Feature.Type.NUMBER;
        if (value instanceof Number number && (wantsNumber || Double.isNaN(number.doubleValue()))) {
            return number.doubleValue();
        }
        double seconds = wantsNumber ? Double.NaN : seconds(value);
        if (Double.isNaN(seconds)) {
            throw new InvalidInputException("Feature '" + feature.name() + "' is '" + value + "', a "
                    + value.getClass().getSimpleName() + ". Give it as "
                    + (wantsNumber ? "a number" : "a LocalDate, LocalDateTime or Instant")
                    + ", or as null if it is missing.");
        }
        return seconds;
    }

    public static double numberOrNaN(@Nullable Object value) {
        return value instanceof Number number ? number.doubleValue() : Double.NaN;
    }

    private static double seconds(Object time) {
        if (time instanceof Instant instant) {
            return instant.getEpochSecond() + instant.getNano() / NANOS_PER_SECOND;
        } else if (time instanceof LocalDate date) {
            return date.toEpochDay() * SECONDS_PER_DAY;
        } else if (time instanceof LocalDateTime local) {
            return seconds(local.toInstant(ZoneOffset.UTC));
        } else if (time instanceof OffsetDateTime offset) {
            return seconds(offset.toInstant());
        } else if (time instanceof ZonedDateTime zoned) {
            return seconds(zoned.toInstant());
        } else if (time instanceof java.sql.Date date) {
            return seconds(date.toLocalDate());
        } else if (time instanceof java.sql.Timestamp timestamp) {
            return seconds(timestamp.toInstant());
        }
        return Double.NaN;
    }
}
