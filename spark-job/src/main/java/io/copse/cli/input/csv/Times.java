package io.copse.cli.input.csv;

import io.copse.cli.input.csv.CsvOptions.DateOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Dates in their common spellings, each with an optional time of day. A time without an offset is in UTC. */
final class Times {
    private static final String CLOCK = "(?:(?:T|,? +)(?<hour>\\d{1,2}):(?<minute>\\d\\d)"
            + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?"
            + " ?(?<half>[AP]M)? ?(?:Z|UTC|GMT)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?)?";

    private static final Pattern YEAR_FIRST = withClock("(?<year>\\d{4})([-/.])(?<month>\\d\\d?)\\2(?<day>\\d\\d?)");
    private static final Pattern DOTTED = withClock("(?<day>\\d\\d?)\\. ?(?<month>\\d\\d?)\\. ?(?<year>\\d{4})");
    private static final Pattern DAY_THEN_NAME =
            withClock("(?<day>\\d\\d?)\\.?[- /]?(?<month>[a-z]{3,9})\\.?,?[- /]?(?<year>\\d{4}|\\d\\d)");
    private static final Pattern NAME_THEN_DAY =
            withClock("(?<month>[a-z]{3,9})\\.? (?<day>\\d\\d?),? (?<year>\\d{4})");
    private static final Pattern MONTH_FIRST =
            withClock("(?<month>\\d\\d?)([-/])(?<day>\\d\\d?)\\2(?<year>\\d{4}|\\d\\d)");
    private static final Pattern DAY_FIRST =
            withClock("(?<day>\\d\\d?)([-/])(?<month>\\d\\d?)\\2(?<year>\\d{4}|\\d\\d)");
    private static final Pattern[] UNAMBIGUOUS = {YEAR_FIRST, DOTTED, DAY_THEN_NAME, NAME_THEN_DAY};

    /** Bare digits are left to {@link NumberedDate}, since they may be a number. */
    private static final Pattern COMPACT =
            Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)[T _](\\d\\d):?(\\d\\d):?(\\d\\d)?(.*)");

    /** As in POSIX, 68 is 2068 and 69 is 1969. */
    private static final int FIRST_SHORT_YEAR_OF_1900S = 69;

    private static final int NANOSECOND_DIGITS = 9;
    private static final int SHORTEST = "4Q24".length();

    private static final Pattern ZONE = Pattern.compile("(?i)(Z|UTC|GMT|[-+]\\d\\d(:?\\d\\d)?)$");
    private static final int LONGEST_ZONE = "+09:00".length();

    private Times() {}

    /** The moment, or null if the text is not a date in this order. */
    static @Nullable Instant parse(String text, DateOrder order) {
        Instant moment = unambiguous(text);
        return moment != null ? moment : match(order == DateOrder.MDY ? MONTH_FIRST : DAY_FIRST, text);
    }

    static Reading reading(String text) {
        if (text.length() < SHORTEST) {
            return Reading.NEITHER;
        }
        return unambiguous(text) != null
                ? Reading.BOTH_AGREE
                : Reading.of(match(MONTH_FIRST, text), match(DAY_FIRST, text));
    }

    /** The offset or the name of UTC that ends a date with a clock; empty if there is none. */
    static String zoneOf(String time) {
        Matcher zone = ZONE.matcher(time).region(Math.max(0, time.length() - LONGEST_ZONE), time.length());
        return zone.find() ? zone.group() : "";
    }

    /** The offset of a date with a clock, if it has one. */
    static Optional<ZoneOffset> offsetOf(String time) {
        String zone = zoneOf(time);
        return zone.isEmpty()
                ? Optional.empty()
                : Optional.of(Character.isLetter(zone.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(zone));
    }

    static boolean hasClock(String date) {
        return date.indexOf(':') >= 0 || COMPACT.matcher(date).matches();
    }

    private static @Nullable Instant unambiguous(String text) {
        for (Pattern spelling : UNAMBIGUOUS) {
            Instant moment = match(spelling, text);
            if (moment != null) {
                return moment;
            }
        }
        Matcher compact = COMPACT.matcher(text);
        if (compact.matches()) {
            return match(
                    YEAR_FIRST,
                    compact.replaceFirst(compact.group(6) == null ? "$1-$2-$3T$4:$5$7" : "$1-$2-$3T$4:$5:$6$7"));
        }
        return Periods.start(text);
    }

    private static @Nullable Instant match(Pattern spelling, String text) {
        Matcher parts = spelling.matcher(text);
        if (!parts.matches()) {
            return null;
        }
        try {
            LocalDate date = LocalDate.of(year(parts.group("year")), month(parts.group("month")), number(parts, "day"));
            String offset = parts.group("offset");
            return date.atTime(clock(parts)).toInstant(offset == null ? ZoneOffset.UTC : ZoneOffset.of(offset));
        } catch (DateTimeException notInTheCalendar) {
            return null;
        }
    }

    static int year(String digits) {
        int year = Integer.parseInt(digits);
        if (digits.length() > 2) {
            return year;
        }
        return year + (year < FIRST_SHORT_YEAR_OF_1900S ? 2000 : 1900);
    }

    static Month month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Month.of(Integer.parseInt(text));
        }
        for (Month month : Month.values()) {
            if (month.name().startsWith(text.toUpperCase(Locale.ROOT))) {
                return month;
            }
        }
        throw new DateTimeException(text + " is no month");
    }

    private static LocalTime clock(Matcher parts) {
        int hour = number(parts, "hour");
        String half = parts.group("half");
        if (half != null) {
            hour = hour % 12 + (half.equalsIgnoreCase("PM") ? 12 : 0);
        }
        String fraction = parts.group("fraction");
        int nanoseconds =
                fraction == null ? 0 : Integer.parseInt(fraction + "0".repeat(NANOSECOND_DIGITS - fraction.length()));
        // Spark keeps microseconds, and a file must give the same numbers with and without it.
        return LocalTime.of(hour, number(parts, "minute"), number(parts, "second"), nanoseconds)
                .truncatedTo(ChronoUnit.MICROS);
    }

    private static int number(Matcher parts, String group) {
        String digits = parts.group(group);
        return digits == null ? 0 : Integer.parseInt(digits);
    }

    private static Pattern withClock(String date) {
        return Pattern.compile(date + CLOCK, Pattern.CASE_INSENSITIVE);
    }
}
