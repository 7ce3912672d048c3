package io.copse.partitioning.table;

import java.util.Map;

/** Whether a timestamp column held instants or readings of a clock. It is kept among {@link Columns#reading}, and unknown for a text file. */
public final class TimeZones {
    private static final String KEY = "zoned:";

    private TimeZones() {}

    public static void note(Map<String, String> reading, String column, boolean zoned) {
        reading.put(KEY + column, String.valueOf(zoned));
    }

    public static boolean heldInstants(Map<String, String> reading, String column) {
        return "true".equals(reading.get(KEY + column));
    }

    public static boolean heldClockTimes(Map<String, String> reading, String column) {
        return "false".equals(reading.get(KEY + column));
    }
}
