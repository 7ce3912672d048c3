package io.copse.cli.input.csv;

import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The ways of writing a date as a plain number. */
public enum NumberedDate {
    /** 20241231. */
    DAY("days written as yyyymmdd"),
    /** 202412. */
    MONTH("months written as yyyymm"),
    /** 45657, the days since 30 December 1899. */
    SERIAL("a spreadsheet's serial dates");

    private static final Pattern DIGITS = Pattern.compile("\\d{5,8}([.,]\\d+)?");
    private static final double DAY_SECONDS = 86_400;
    private static final int SERIAL_OF_1970 = 25_569;

    /** The years 1950 to 2050. */
    private static final int LEAST_SERIAL = 18_264;

    private static final int MOST_SERIAL = 55_153;
    private static final int LEAST_YEAR = 1800;
    private static final int MOST_YEAR = 2099;

    final String description;

    NumberedDate(String description) {
        this.description = description;
    }

    /** Null unless the text is bare digits, perhaps with a fraction. */
    static @Nullable Double numberIn(String text) {
        return DIGITS.matcher(text).matches() ? Double.valueOf(text.replace(',', '.')) : null;
    }

    /** Null if the number is no date in this form. */
    @Nullable
    Instant parse(double number) {
        if (this == SERIAL) {
            return number >= LEAST_SERIAL && number <= MOST_SERIAL
                    ? Instant.ofEpochSecond(Math.round((number - SERIAL_OF_1970) * DAY_SECONDS))
                    : null;
        }
        double digits = this == DAY ? number : 100 * number + 1;
        int year = (int) (digits / 10_000);
        int month = (int) (digits / 100 % 100);
        int day = (int) (digits % 100);
        boolean valid = number == Math.rint(number)
                && year >= LEAST_YEAR
                && year <= MOST_YEAR
                && month >= 1
                && month <= 12
                && YearMonth.of(year, month).isValidDay(day);
        return valid ? LocalDate.of(year, month, day).atStartOfDay().toInstant(ZoneOffset.UTC) : null;
    }

    /** A time, in seconds since 1970, as its number. */
    public double format(double seconds) {
        LocalDate date = LocalDate.ofEpochDay((long) Math.floor(seconds / DAY_SECONDS));
        int month = 100 * date.getYear() + date.getMonthValue();
        return this == SERIAL
                ? SERIAL_OF_1970 + seconds / DAY_SECONDS
                : this == MONTH ? month : 100 * month + date.getDayOfMonth();
    }

    /** A time in this form as ISO text. Any other text stays as it is. */
    public String asIso(String text) {
        Double number = numberIn(text.strip());
        Instant time = number == null ? null : parse(number);
        return time == null ? text : time.toString();
    }

    /** A duration without a unit counts this form's months or days. */
    public String withUnit(String duration) {
        if (!duration.matches("\\d{1,9}(\\.\\d+)?")) {
            return duration;
        }
        return this == MONTH ? duration + "mo" : duration + "d";
    }
}
