package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Premises;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TimeZones;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Optional;

/** Settles whose wall clock and holidays some series live by, and says so in the summary. */
public final class CalendarChoice {
    private CalendarChoice() {}

    /** The same premises with the zone that {@link LocalCalendar#of} is to convert the times to, if any. */
    public static Premises settle(Premises given, Columns columns, Notes notes) {
        Feature time = columns.features().get(Feature.withRole(Feature.Role.TIME, columns.features())[0]);
        if (!time.isTime() && !(given.timeZone().isEmpty() && given.holidays().isEmpty())) {
            throw new InvalidInputException("Time column '" + time.name()
                    + "' holds numbers, which have no time zone or holidays. Convert it to dates or timestamps, or leave out "
                    + (given.holidays().isEmpty() ? "timeZone (--time-zone)." : "holidays (--holidays)."));
        }
        if (!given.holidays().isEmpty()) {
            notes.chose("holidays", PublicHolidays.of(given.holidays()).toString());
        }
        return given.withTimeZone(
                given.timeZone().isEmpty()
                        ? inferred(time, columns, notes)
                        : stated(given.timeZone(), time, columns, notes));
    }

    private static String stated(String zone, Feature time, Columns columns, Notes notes) {
        if (time.type() == Feature.Type.DATE) {
            return "";
        }
        if (TimeZones.lackedZone(columns.reading(), time.name())) {
            notes.warn("Column '" + time.name() + "' has no time zone or offsets, so it is taken to show the clock of "
                    + zone + " already. If its times are in UTC, mark them so, as with a Z at the end.");
            return "";
        }
        notes.chose("time zone", zone);
        return zone;
    }

    private static String inferred(Feature time, Columns columns, Notes notes) {
        Optional<String> zone =
                TimeZones.zoneOf(columns.reading(), time.name()).filter(found -> time.type() == Feature.Type.TIMESTAMP);
        if (zone.equals(Optional.of(""))) {
            notes.warn(
                    "No one time zone has all the offsets of column '" + time.name()
                            + "', so seasons and forecast times follow UTC. Name a zone with timeZone (--time-zone), or train a model for each zone.");
        } else if (zone.isPresent()) {
            notes.chose(
                    "time zone",
                    zone.get()
                            + (ZoneId.of(zone.get()) instanceof ZoneOffset
                                    ? ", the rows' only offset; if the clocks will change, set timeZone (--time-zone)"
                                    : ", which has the rows' offsets"));
        }
        return zone.orElse("");
    }
}
