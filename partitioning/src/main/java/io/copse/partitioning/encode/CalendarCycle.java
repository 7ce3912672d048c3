package io.copse.partitioning.encode;

/** A cycle of the calendar in UTC, and where in it a time in seconds since 1970 lies. */
enum CalendarCycle {
    HOUR(86_400, 0, 24),
    /** Weeks start on Monday, so that a weekend is in one piece; 1970 started on a Thursday. */
    WEEKDAY(7 * 86_400, 3 * 86_400, 7),
    /** The mean Gregorian year, which stays within two days of the calendar's. */
    SEASON(365.2425 * 86_400, 0, 12);

    /** Of a uniform share between 0 and 1. */
    private static final double DEVIATION = Math.sqrt(1.0 / 12);

    final double seconds;
    final int parts;
    private final double secondsBefore1970;

    CalendarCycle(double seconds, double secondsBefore1970, int parts) {
        this.seconds = seconds;
        this.secondsBefore1970 = secondsBefore1970;
        this.parts = parts;
    }

    /** The hour, weekday or twelfth of the year, from 0; {@link #parts} for a missing time. */
    int partOf(double time) {
        return Double.isFinite(time) ? Math.min(parts - 1, (int) (secondsInto(time) * parts / seconds)) : parts;
    }

    /** The standardised position in the cycle. A weekday has one for all its hours, and a missing time the middle. */
    double coordinateOf(double time) {
        if (!Double.isFinite(time)) {
            return 0;
        }
        double share = this == WEEKDAY ? (partOf(time) + 0.5) / parts : secondsInto(time) / seconds;
        return (share - 0.5) / DEVIATION;
    }

    double secondsPerUnit() {
        return seconds * DEVIATION;
    }

    private double secondsInto(double time) {
        double rest = (time + secondsBefore1970) % seconds;
        return rest < 0 ? rest + seconds : rest;
    }
}
