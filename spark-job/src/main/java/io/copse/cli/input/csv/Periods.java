package io.copse.cli.input.csv;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Months, quarters, half years and weeks, each of which stands for its first day. */
final class Periods {
    private static final String YEAR = "(?<year>(?:1[6-9]|2[01])\\d\\d)";
    private static final String ANY_YEAR = "'?(?<year>(?:1[6-9]|2[01])?\\d\\d)";
    private static final List<Pattern> SPELLINGS = Stream.of(
                    YEAR + "[-/](?<kind>)(?<index>\\d\\d)",
                    "(?<kind>)(?<index>\\d\\d?)[-/]" + YEAR,
                    YEAR + "[-/ :.]?(?<kind>[mqhw])(?<index>\\d\\d?)",
                    "(?<kind>q)(?<index>\\d)[-/ ]" + ANY_YEAR,
                    "(?<kind>[qh])(?<index>\\d)[-/ ]?" + YEAR,
                    "(?<index>\\d)(?<kind>q)[-/ ]?" + ANY_YEAR,
                    "(?<kind>)(?<index>[a-z]{3,9})\\.?,?[-/ ]?" + YEAR,
                    // With a blank, as in "May 12", the number is as likely a day.
                    "(?<kind>)(?<index>[a-z]{3,9})(?:[-/]| (?='))" + ANY_YEAR,
                    YEAR + "[-/ ]?(?<kind>)(?<index>[a-z]{3,9})")
            .map(spelling -> Pattern.compile(spelling, Pattern.CASE_INSENSITIVE))
            .toList();

    private Periods() {}

    /** Null if the text is none. */
    static @Nullable Instant start(String text) {
        for (Pattern spelling : SPELLINGS) {
            Matcher parts = spelling.matcher(text);
            if (parts.matches()) {
                try {
                    return start(Times.year(parts.group("year")), parts.group("kind"), parts.group("index"))
                            .atStartOfDay()
                            .toInstant(ZoneOffset.UTC);
                } catch (DateTimeException notInTheCalendar) {
                    return null;
                }
            }
        }
        return null;
    }

    private static LocalDate start(int year, String kind, String index) {
        return switch (kind.toLowerCase(Locale.ROOT)) {
            case "q" -> LocalDate.of(year, 3 * Integer.parseInt(index) - 2, 1);
            case "h" -> LocalDate.of(year, 6 * Integer.parseInt(index) - 5, 1);
            case "w" ->
                LocalDate.of(year, 1, 4)
                        .with(IsoFields.WEEK_OF_WEEK_BASED_YEAR, Integer.parseInt(index))
                        .with(DayOfWeek.MONDAY);
            default -> LocalDate.of(year, Times.month(index), 1);
        };
    }
}
