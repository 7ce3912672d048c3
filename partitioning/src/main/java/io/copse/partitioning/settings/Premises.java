package io.copse.partitioning.settings;

import io.copse.InvalidInputException;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.TreeSet;

/**
 * What the user knows of the rows, and they cannot show. An empty text says nothing.
 *
 * @param timeZone whose wall clock some series follow
 * @param holidays the country or region whose public holidays they keep
 */
public record Premises(String timeZone, String holidays, Bounds bounds) implements Serializable {
    public static final Premises NONE = new Premises("", "", Bounds.NONE);

    public Premises withTimeZone(String value) {
        return new Premises(value, holidays, bounds);
    }

    public Premises withHolidays(String value) {
        return new Premises(timeZone, value, bounds);
    }

    public Premises withBounds(Bounds value) {
        return new Premises(timeZone, holidays, value);
    }

    /** UTC if none is named. */
    public ZoneId zone() {
        try {
            return timeZone.isEmpty() ? ZoneOffset.UTC : ZoneId.of(timeZone).normalized();
        } catch (DateTimeException unknown) {
            throw new InvalidInputException(
                    "timeZone (--time-zone) is '" + timeZone + "', which is no zone. "
                            + Suggestions.nearest(timeZone, new TreeSet<>(ZoneId.getAvailableZoneIds()))
                                    .map(near -> "Did you mean '" + near + "'?")
                                    .orElse("Give a name such as Europe/Berlin, or an offset such as +05:30."),
                    unknown);
        }
    }
}
