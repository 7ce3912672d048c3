package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Quantity;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.forecast.Holidays;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Premises;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** The wall clock and the holidays that some series live by. A clock time is what the clock shows, in seconds since it showed 1970. */
public record LocalCalendar(ZoneId zone, Holidays holidays) implements Serializable {
    public static final LocalCalendar NONE = new LocalCalendar(ZoneOffset.UTC, Holidays.NONE);

    /** Holidays are listed for so many years after the last row. */
    private static final int YEARS_AHEAD = 40;

    /** The table's times are instants, and the premises are those that {@link CalendarChoice} settled. */
    public static LocalCalendar of(TrainingTable table, SeriesColumns columns, FitContext context) {
        if (!columns.calendar()) {
            return NONE;
        }
        Premises premises = context.settings().premises();
        return new LocalCalendar(
                premises.zone(),
                premises.holidays().isEmpty()
                        ? Holidays.NONE
                        : PublicHolidays.of(premises.holidays())
                                .between(
                                        yearOf(table.least()[columns.time()]) - 1,
                                        yearOf(table.greatest()[columns.time()]) + YEARS_AHEAD));
    }

    public static LocalCalendar read(BinaryReader in) {
        String zone = in.readString();
        try {
            return new LocalCalendar(ZoneId.of(zone), Holidays.read(in));
        } catch (DateTimeException unknown) {
            throw new InvalidInputException(
                    "The model is damaged, or its time zone is newer than this Java. Restore it from a copy, or update Java.",
                    unknown);
        }
    }

    public void write(BinaryWriter out) {
        out.writeString(zone.getId());
        holidays.write(out);
    }

    public double toClock(double instant) {
        return zone.equals(ZoneOffset.UTC) || !(Math.abs(instant) < Instant.MAX.getEpochSecond() / 2.0)
                ? instant
                : instant
                        + zone.getRules()
                                .getOffset(Instant.ofEpochSecond((long) Math.floor(instant)))
                                .getTotalSeconds();
    }

    /** Of an hour that the clock shows twice, the first. */
    public double toInstant(double clock) {
        return zone.equals(ZoneOffset.UTC) || !(Math.abs(clock) < Instant.MAX.getEpochSecond() / 2.0)
                ? clock
                : clock
                        - zone.getRules()
                                .getOffset(LocalDateTime.ofEpochSecond((long) Math.floor(clock), 0, ZoneOffset.UTC))
                                .getTotalSeconds();
    }

    /** An instant of a time column as people here write it, with its offset. */
    public String text(Feature time, double instant) {
        String plain = time.text(instant);
        return zone.equals(ZoneOffset.UTC)
                ? plain
                : DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(
                        Instant.parse(plain).atZone(zone));
    }

    /** Ascending: none if the clock skips the time, and two if it shows it twice. */
    double[] instantsAt(double clock) {
        return zone
                .getRules()
                .getValidOffsets(LocalDateTime.ofEpochSecond((long) Math.floor(clock), 0, ZoneOffset.UTC))
                .stream()
                .mapToDouble(offset -> clock - offset.getTotalSeconds())
                .toArray();
    }

    /** Within a day or two. */
    private static int yearOf(double instant) {
        return (int) Math.floor(LocalDate.EPOCH.getYear() + instant / Quantity.Unit.YEAR.seconds());
    }
}
