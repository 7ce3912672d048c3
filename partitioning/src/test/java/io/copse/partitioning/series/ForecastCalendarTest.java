package io.copse.partitioning.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import java.time.DayOfWeek;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ForecastCalendarTest {
    private static final LocalDateTime START = LocalDateTime.of(2021, 1, 1, 0, 0);

    private static Arguments rule(String name, int hours, Predicate<LocalDateTime> holds) {
        return Arguments.of(
                name,
                Stream.iterate(START, time -> time.plusHours(hours))
                        .filter(holds)
                        .limit(hours == 1 ? 330 : 70)
                        .toList());
    }

    private static boolean isWorking(LocalDateTime day) {
        return day.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0;
    }

    static Stream<Arguments> rules() {
        return Stream.of(
                rule("days", 24, day -> true),
                rule("working days", 24, ForecastCalendarTest::isWorking),
                rule(
                        "Mondays, Wednesdays and Saturdays",
                        24,
                        day -> Set.of(1, 3, 6).contains(day.getDayOfWeek().getValue())),
                rule("opening hours", 1, time -> isWorking(time) && time.getHour() >= 9 && time.getHour() < 17),
                rule("four weeks", 24 * 28, day -> true),
                rule("month starts", 24, day -> day.getDayOfMonth() == 1),
                rule(
                        "the 30th",
                        24,
                        day -> day.getDayOfMonth()
                                == Math.min(30, day.toLocalDate().lengthOfMonth())),
                rule("quarter ends", 24, day -> day.plusDays(1).getDayOfMonth() == 1 && day.getMonthValue() % 3 == 0),
                rule("years", 24, day -> day.getDayOfYear() == 1),
                rule(
                        "second Tuesdays",
                        24,
                        day -> day.equals(day.with(TemporalAdjusters.dayOfWeekInMonth(2, DayOfWeek.TUESDAY)))),
                rule(
                        "last working days",
                        24,
                        day -> isWorking(day)
                                && day.plusDays(day.getDayOfWeek() == DayOfWeek.FRIDAY ? 3 : 1)
                                                .getMonth()
                                        != day.getMonth()),
                rule(
                        "the 15th and the end",
                        24,
                        day -> day.getDayOfMonth() == 15 || day.plusDays(1).getDayOfMonth() == 1));
    }

    private static List<LocalDateTime> forecast(List<LocalDateTime> history, String horizon, String step) {
        double[] times = history.stream()
                .mapToDouble(time -> (double) time.toEpochSecond(ZoneOffset.UTC))
                .toArray();
        Rows rows = Rows.unweighted(new Points(times, times.length, 1), times);
        return Arrays.stream(new ForecastCalendar(rows, 0, Sampling.of(rows).gap(), true)
                        .times(
                                Lead.parse(horizon, "", true),
                                step.isEmpty() ? Optional.empty() : Optional.of(Lead.parse(step, "", true)),
                                LocalCalendar.NONE))
                .mapToObj(time -> LocalDateTime.ofEpochSecond((long) time, 0, ZoneOffset.UTC))
                .toList();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("rules")
    void aRuleCarriesOnFromAnyRow(String name, List<LocalDateTime> times) {
        for (int end = times.size() - 30; end <= times.size() - 20; end++) {
            assertThat(forecast(times.subList(0, end), "20", "")).as(name).isEqualTo(times.subList(end, end + 20));
        }
    }

    @Test
    void holidaysAndRandomGapsAreNoRule() {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            List<LocalDateTime> days = Stream.iterate(START, day -> day.plusDays(1))
                    .limit(100)
                    .filter(day -> random.nextDouble() > 0.2)
                    .toList();
            assertThat(forecast(days, "14d", "")).hasSize(14);
            assertThat(forecast(
                            Stream.iterate(START, day -> day.plusDays(1))
                                    .limit(100)
                                    .filter(day -> isWorking(day) && random.nextDouble() > 0.04)
                                    .toList(),
                            "14d",
                            ""))
                    .hasSize(10)
                    .allMatch(ForecastCalendarTest::isWorking);
        }
    }

    @Test
    void monthsAndQuartersAreUnits() {
        List<LocalDateTime> months =
                Stream.iterate(START, month -> month.plusMonths(1)).limit(24).toList();
        List<LocalDateTime> days =
                Stream.iterate(START, day -> day.plusDays(1)).limit(31).toList();

        for (String horizon : List.of("18", "18mo", "18 months", "6q", "1.5y", "18 steps")) {
            assertThat(forecast(months, horizon, "")).hasSize(18).endsWith(START.plusMonths(41));
        }
        assertThat(forecast(months, "1y", "0.25y")).hasSize(4).isEqualTo(forecast(months, "4", "1q"));
        assertThat(forecast(days, "1mo", "")).hasSize(28);
        assertThat(forecast(days, "2", "1mo")).containsExactly(START.plusDays(58), START.plusDays(89));
        assertThatThrownBy(() -> forecast(months, "18m", "")).hasMessageContaining("Months are mo");
        assertThatThrownBy(() -> forecast(months, "1.5", "")).hasMessageContaining("whole number of steps");
    }
}
