package io.copse.cli.input.csv;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Spells the cells of a workbook: numbers with all their digits, whatever is shown, and dates as in ISO 8601.
 *
 * @param formats those that the workbook spells out for its cells, by their ids
 * @param unsavedResults what a formula holds if it was never calculated
 */
record SheetCells(
        boolean countsFrom1904, boolean decimalComma, Map<String, String> formats, Set<String> unsavedResults) {
    private static final double MILLIS_PER_DAY = 86_400_000;
    private static final int DAYS_TO_YEAR_10000 = 2_958_466;

    /** Excel takes 1900 for a leap year. */
    private static final int FIRST_OF_MARCH_1900 = 61;

    private static final int MOST_PLAIN_DIGITS = 25;
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^]]*]");
    private static final Pattern DURATION = Pattern.compile("\\[(h+|m+|s+)]");

    /** The letters of the formats that a workbook need not spell out, by their ids. Those from 27 to 36 and from 50 are East Asian. */
    private static final Map<Pattern, String> IMPLIED = Map.of(
            Pattern.compile("9|10"), "%",
            Pattern.compile("1[4-7]|2[7-9]|3[0-6]|5[0-8]"), "ymd",
            Pattern.compile("1[89]|2[01]|4[57]"), "hs",
            Pattern.compile("22"), "ymdhs");

    private static final Pattern ISO_MIDNIGHT = Pattern.compile("(?<=^\\d{4}-\\d\\d-\\d\\d)T00:00:00(\\.0+)?Z?$");

    String text(@Nullable Cell cell) {
        Object value = cell == null ? null : cell.getValue();
        if (cell != null && cell.getFormula() != null && unsavedResults.contains(Objects.toString(value, ""))) {
            return Words.UNCALCULATED;
        }
        if (cell == null || value == null) {
            return "";
        }
        if (!(value instanceof BigDecimal number)) {
            // A date that is stored as text has a time even if none is shown.
            return cell.getDataFormatId() != null && shownParts(cell).matches("[^h]*d[^h]*")
                    ? ISO_MIDNIGHT.matcher(value.toString()).replaceFirst("")
                    : value.toString();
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

    boolean isPercentage(Cell cell) {
        return shownParts(cell).contains("%");
    }

    private LocalDate dayZero(double days) {
        return countsFrom1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, days < FIRST_OF_MARCH_1900 ? 31 : 30);
    }

    /** The letters of the cell's format that stand for parts of its value; none for a duration, which is a number. */
    private String shownParts(Cell cell) {
        String id = String.valueOf(cell.getDataFormatId());
        String format = formats.get(id);
        if (format == null) {
            return id.equals("0") || id.equals("null")
                    ? ""
                    : IMPLIED.entrySet().stream()
                            .filter(implied -> implied.getKey().matcher(id).matches())
                            .map(Map.Entry::getValue)
                            .findFirst()
                            .orElse("");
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
