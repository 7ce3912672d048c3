package io.copse.partitioning.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.api.GaussianProcess;
import io.copse.api.Params;
import io.copse.api.Table;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.forecast.Holidays;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.SeenOffsets;
import io.copse.partitioning.table.TimeZones;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LocalCalendarTest {
    private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");
    private static final LocalCalendar LOCAL = new LocalCalendar(BERLIN, Holidays.NONE);

    /** The clocks went forward and back on these days. */
    private static final List<ZonedDateTime> CHANGES = Stream.of("2024-03-31", "2024-10-27")
            .map(day -> LocalDate.parse(day).atStartOfDay(BERLIN))
            .toList();

    @Test
    void hoursAndTheirPartsStepThroughAChangeFromAnyRow() {
        for (ZonedDateTime change : CHANGES) {
            for (int minutes : new int[] {15, 60}) {
                List<ZonedDateTime> times = Stream.iterate(change.minusDays(30), time -> time.plusMinutes(minutes))
                        .limit(32 * 24 * 60 / minutes)
                        .toList();
                carriesOn(times, times.indexOf(change), times.indexOf(change.plusHours(5)));
            }
        }
    }

    @Test
    void daysShiftsAndOpeningHoursStayOnTheClock() {
        for (ZonedDateTime change : CHANGES) {
            for (Set<Integer> hours : List.of(Set.of(9), Set.of(0, 6, 12, 18), Set.of(9, 10, 11), Set.of(0, 1, 2, 3))) {
                List<ZonedDateTime> times = Stream.iterate(change.minusDays(100), time -> time.plusHours(1))
                        .limit(130 * 24)
                        .filter(time -> hours.contains(time.getHour()))
                        .toList();
                int before = (int) times.stream().filter(change::isAfter).count();
                carriesOn(times, before - 4, before + 5);
            }
        }
    }

    @Test
    void rowsThatIgnoredTheLastChangeIgnoreTheNext() {
        List<ZonedDateTime> times = Stream.iterate(CHANGES.get(0).minusDays(20), time -> time.plusHours(24))
                .limit(250)
                .toList();
        carriesOn(times, 225, 226);
    }

    @Test
    void aHorizonInDaysEndsAtTheSameHourOfTheClock() {
        ZonedDateTime end = CHANGES.get(0).minusHours(1);
        List<ZonedDateTime> hours =
                IntStream.rangeClosed(-500, 0).mapToObj(end::plusHours).toList();

        assertThat(forecast(hours, "1d")).hasSize(23).endsWith(end.plusDays(1));
        assertThat(forecast(hours, "24h")).hasSize(24);
        assertThat(LOCAL.text(Feature.of("t", Feature.Type.TIMESTAMP, Feature.Role.TIME), (double)
                        end.plusHours(3).toEpochSecond()))
                .isEqualTo("2024-03-31T03:00:00+02:00");
    }

    @Test
    void offsetsShowTheirZone() {
        for (String zone :
                List.of("Europe/Berlin", "Europe/London", "America/Denver", "Australia/Sydney", "Africa/Cairo")) {
            assertThat(zoneOf(zone)).contains(zone);
        }
        assertThat(zoneOf("Asia/Kolkata")).contains("+05:30");
        assertThat(zoneOf("UTC")).isEmpty();
        assertThat(zoneOf("Asia/Kolkata", "Asia/Tokyo")).contains("");
    }

    @Test
    void aHolidayKeepsItsKindAsItMoves() {
        Holidays country = PublicHolidays.of("us").between(2021, 2060);
        Holidays state = PublicHolidays.of("US-NY").between(2021, 2025);

        assertThat(kindOn(country, "2023-11-23"))
                .isNotNegative()
                .isEqualTo(kindOn(country, "2060-11-25"))
                .isNotEqualTo(kindOn(country, "2023-12-25"));
        // The Fourth of July on a Sunday, and the day off for it.
        assertThat(kindOn(country, "2021-07-04")).isEqualTo(kindOn(country, "2023-07-04"));
        assertThat(kindOn(country, "2021-07-05")).isNotNegative().isNotEqualTo(kindOn(country, "2021-07-04"));
        assertThat(kindOn(state, "2024-10-14")).isNotNegative();
        assertThat(kindOn(country, "2024-10-14")).isNegative();
    }

    @Test
    void refusesWhatItCannotUse() {
        Table rows = Table.empty().with("t", new int[] {1, 2, 3}).with("y", new int[] {1, 2, 4});
        Params series = Params.label("y").time("t");
        Map.of(
                        series.timeZone("Europe/Berlim"),
                        "Did you mean 'Europe/Berlin'?",
                        series.holidays("UK"),
                        "is GB",
                        series.holidays("DE-XY"),
                        "BY",
                        series.holidays("DE"),
                        "'t' holds numbers",
                        Params.label("y").timeZone("UTC"),
                        "cannot use timeZone")
                .forEach((params, words) -> assertThatThrownBy(() -> GaussianProcess.fit(rows, params))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContaining(words));
    }

    private static int kindOn(Holidays holidays, String day) {
        return holidays.kindOn((int) LocalDate.parse(day).toEpochDay());
    }

    private static Optional<String> zoneOf(String... zones) {
        SeenOffsets seen = new SeenOffsets();
        for (String zone : zones) {
            Stream.iterate(CHANGES.get(0).withZoneSameInstant(ZoneId.of(zone)), time -> time.plusHours(1))
                    .limit(365 * 24)
                    .forEach(time -> seen.add(time.toInstant(), time.getOffset()));
        }
        Map<String, String> reading = new HashMap<>();
        seen.noteIn(reading, "t", List.of());
        return TimeZones.zoneOf(reading, "t");
    }

    private static void carriesOn(List<ZonedDateTime> times, int firstEnd, int lastEnd) {
        for (int end = firstEnd; end <= lastEnd; end++) {
            assertThat(forecast(times.subList(0, end), "20"))
                    .as("after %s", times.get(end - 1))
                    .isEqualTo(times.subList(end, end + 20));
        }
    }

    private static List<ZonedDateTime> forecast(List<ZonedDateTime> history, String horizon) {
        double[] times = history.stream()
                .mapToDouble(time -> LOCAL.toClock((double) time.toEpochSecond()))
                .sorted()
                .toArray();
        Rows rows = Rows.unweighted(new Points(times, times.length, 1), times);
        return Arrays.stream(new ForecastCalendar(rows, 0, Sampling.of(rows).gap(), true)
                        .times(Lead.parse(horizon, "", true), Optional.empty(), LOCAL))
                .mapToObj(time -> Instant.ofEpochSecond((long) time).atZone(BERLIN))
                .toList();
    }
}
