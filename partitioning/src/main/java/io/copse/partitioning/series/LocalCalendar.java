package io.copse.partitioning.series;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.forecast.Holidays;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;

/** The wall clock and the holidays that some series live by. A clock time is what the clock shows, in seconds since it showed 1970. */
public record LocalCalendar(ZoneId zone, Holidays holidays) implements Serializable {
    public static final LocalCalendar NONE = new LocalCalendar(ZoneOffset.UTC, Holidays.NONE);

    public static LocalCalendar of(TrainingTable table, SeriesColumns columns, FitContext context) {
        return NONE;
    }

    public static LocalCalendar read(BinaryReader in) {
        return new LocalCalendar(ZoneId.of(in.readString()), Holidays.read(in));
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
}
