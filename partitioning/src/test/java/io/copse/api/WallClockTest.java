package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.scorer.Forecast;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WallClockTest {
    private static final Params PARAMS = Params.label("y").time("t");

    @TempDir
    Path folder;

    @Test
    void theDailySeasonFollowsTheClockThatChangedOnTheLastDay() throws IOException {
        ZonedDateTime start = LocalDate.of(2024, 3, 11).atStartOfDay(ZoneId.of("Europe/Berlin"));
        List<OffsetDateTime> hours = IntStream.range(0, 23 * 24)
                .mapToObj(hour -> start.plusHours(hour).toOffsetDateTime())
                .toList();
        IntToDoubleFunction signal = hour -> hour >= 8 && hour < 17 ? 60 : 20;

        GaussianProcess model =
                Tables.reopened(GaussianProcess.fit(rows(hours.subList(0, 21 * 24), signal), PARAMS), folder);

        assertThat(model.summary().choices().get("time zone")).startsWith("Europe/Berlin");
        assertThat(model.summary().warnings()).isEmpty();
        assertThat(Tables.rmse(model, rows(hours.subList(21 * 24, hours.size()), signal)))
                .isLessThan(3);
    }

    @Test
    void openingHoursGoOnAtTheirLocalTimes() {
        List<OffsetDateTime> hours = Stream.iterate(
                        LocalDate.of(2024, 10, 7).atStartOfDay(ZoneId.of("America/Chicago")), time -> time.plusHours(1))
                .filter(time -> time.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0
                        && time.getHour() >= 9
                        && time.getHour() < 17)
                .limit(32 * 8)
                .map(ZonedDateTime::toOffsetDateTime)
                .toList();

        List<Forecast> forecasts = GaussianProcess.fit(
                        rows(hours.subList(0, 30 * 8), hour -> hour == 12 ? 50 : 30), PARAMS)
                .forecast("16");

        assertThat(forecasts.stream().map(Forecast::time))
                .containsExactly(hours.stream()
                        .skip(30 * 8)
                        .map(OffsetDateTime::toInstant)
                        .toArray());
        assertThat(forecasts.get(3).prediction().mean()).isCloseTo(50, within(3.0));
    }

    @Test
    void aHolidayThatMovesIsForecast() {
        // Good Friday and Easter Monday.
        Set<LocalDate> closed = Stream.of("2022-04-17", "2023-04-09", "2024-03-31")
                .map(LocalDate::parse)
                .flatMap(easter -> Stream.of(easter.minusDays(2), easter.plusDays(1)))
                .collect(Collectors.toSet());
        LocalDate start = LocalDate.of(2022, 3, 1);
        Table days = Tables.of(
                (int) start.until(LocalDate.of(2024, 3, 28), ChronoUnit.DAYS),
                1,
                (row, random) -> Map.of(
                        "t",
                        start.plusDays(row),
                        "y",
                        (closed.contains(start.plusDays(row)) ? 40 : 100) + 2 * random.nextGaussian()));

        assertThat(GaussianProcess.fit(days, PARAMS.holidays("DE")).forecast("7"))
                .allSatisfy(forecast -> assertThat(forecast.prediction().mean())
                        .as("%s", forecast.time())
                        .isCloseTo(closed.contains((LocalDate) forecast.time()) ? 40 : 100, within(15.0)));
    }

    private static Table rows(List<OffsetDateTime> times, IntToDoubleFunction byHour) {
        return Tables.of(
                times.size(),
                times.size(),
                (row, random) -> Map.of(
                        "t",
                        times.get(row),
                        "y",
                        byHour.applyAsDouble(times.get(row).getHour()) + random.nextGaussian()));
    }
}
