package io.copse.cli.input.csv;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Spells the cells of a workbook: numbers with all their digits, whatever is shown, and dates as in ISO 8601. */
record SheetCells(boolean countsFrom1904, boolean decimalComma) {
    private static final double MILLIS_PER_DAY = 86_400_000;
    private static final int DAYS_TO_YEAR_10000 = 2_958_466;

    /** Excel takes 1900 for a leap year. */
    private static final int FIRST_OF_MARCH_1900 = 61;

    private static final int MOST_PLAIN_DIGITS = 25;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");
    private static final Pattern DURATION = Pattern.compile("\\[(h+|m+|s+)]");

    /** The East Asian dates, whose format a workbook does not spell out. */
    private static final Pattern IMPLIED_DATES = Pattern.compile("2[7-9]|3[0-6]|5[0-8]");

    String text(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (cell == null || !(value instanceof BigDecimal number)) {
            return value == null ? "" : value.toString();
        }
        String format = shownParts(cell);
        boolean clock = format.contains("h") || format.contains("s");
        boolean date = format.contains("y") || format.contains("d") || (format.contains("m") && !clock);
        double days = number.doubleValue();
        if (!(date || clock) || days < 0 || days >= DAYS_TO_YEAR_10000) {
            return decimalComma ? plain(number).replace('.', ',') : plain(number);
        }
        LocalDateTime moment = dayZero(days).atStartOfDay().plus(Math.round(days * MILLIS_PER_DAY), ChronoUnit.MILLIS);
        String time = DateTimeFormatter.ISO_LOCAL_TIME.format(moment);
        if (!date && days < 1) {
            return time;
        }
        return moment.toLocalDate() + (time.equals("00:00:00") && !clock ? "" : " " + time);
    }

    private LocalDate dayZero(double days) {
        return countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < FIRST_OF_MARCH_1900 ? 31 : 30);
    }

    /** The letters of the cell's format that stand for parts of its value; none for a duration, which is a number. */
    private static String shownParts(Cell cell) {
        String format = cell.getDataFormatString();
        if (format == null) {
            return IMPLIED_DATES.matcher(String.valueOf(cell.getDataFormatId())).matches() ? "ymd" : "";
        }
        String lower = format.toLowerCase(Locale.ROOT);
        return DURATION.matcher(lower).find() ? "" : LITERALS.matcher(lower).replaceAll("");
    }

    /** Excel stores 1.1 as 1.1000000000000001, which is the same double. */
    private static String plain(BigDecimal stored) {
        double value = stored.doubleValue();
        BigDecimal number = stored.scale() <= 0 || !Double.isFinite(value)
                ? stored
                : BigDecimal.valueOf(value).stripTrailingZeros();
        return Math.abs((long) number.scale()) > MOST_PLAIN_DIGITS ? number.toString() : number.toPlainString();
    }
}
