package io.copse.partitioning.table;

import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;

/** Whether a timestamp column held instants or readings of a clock. It is kept among {@link Columns#reading}. */
public final class TimeZones {
    private static final String KEY = "zoned:";

    /** Apart from the other, since a file's times do not choose the type of the times that are given back. */
    private static final String FILE_KEY = "offsets:";

    private static final String ZONE_KEY = "zone:";

    private TimeZones() {}

    public static void noteOfFile(Map<String, String> reading, String column, boolean zoned) {
        reading.put(FILE_KEY + column, String.valueOf(zoned));
    }

    /** A warning if only one of training and the queries had a zone. Empty if they agree, or the model does not say. */
    public static Optional<String> mismatch(Map<String, String> reading, Feature feature, boolean zoned) {
        String trained = feature.type() == Feature.Type.DATE
                ? "false"
                : reading.getOrDefault(KEY + feature.name(), reading.get(FILE_KEY + feature.name()));
        return String.valueOf(!zoned).equals(trained)
                ? Optional.of(
                        "Column '" + feature.name() + "' "
                                + (zoned
                                        ? "has a time zone or offsets, but had none in training"
                                        : "has no time zone or offsets, but had them in training")
                                + ". A time without one is taken as UTC, so if it is local, every hour is shifted. Give both with offsets, or both without.")
                : Optional.empty();
    }

    public static void note(Map<String, String> reading, String column, boolean zoned) {
        reading.put(KEY + column, String.valueOf(zoned));
    }

    /** An encoded time as a {@code Double}, a {@code LocalDate}, a {@code LocalDateTime} or an {@code Instant}, whichever training had. */
    public static Object valueOf(Map<String, String> reading, Feature time, double value) {
        String text = time.text(value);
        return switch (time.type()) {
            case DATE -> LocalDate.parse(text);
            case TIMESTAMP ->
                heldClockTimes(reading, time.name())
                        ? LocalDateTime.ofInstant(Instant.parse(text), ZoneOffset.UTC)
                        : Instant.parse(text);
            default -> Double.valueOf(text);
        };
    }

    public static boolean heldInstants(Map<String, String> reading, String column) {
        return "true".equals(reading.get(KEY + column));
    }

    public static boolean heldClockTimes(Map<String, String> reading, String column) {
        return "false".equals(reading.get(KEY + column));
    }

    /** Whether its times had no zone, in a file or anywhere else. */
    public static boolean lackedZone(Map<String, String> reading, String column) {
        return heldClockTimes(reading, column) || "false".equals(reading.get(FILE_KEY + column));
    }

    /** The zone that a column's offsets showed, if it had any but zero: an empty text if no zone has them all. */
    public static Optional<String> zoneOf(Map<String, String> reading, String column) {
        return Optional.ofNullable(reading.get(ZONE_KEY + column));
    }

    static void noteZone(Map<String, String> reading, String column, String zone) {
        reading.put(ZONE_KEY + column, zone);
    }
}
