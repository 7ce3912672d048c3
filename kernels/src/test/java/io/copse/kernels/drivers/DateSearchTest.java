package io.copse.kernels.drivers;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Vectors;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class DateSearchTest {
    private static final long[] DAYS = LongStream.range(0, 5 * 365)
            .map(day -> LocalDate.of(2015, 1, 1).toEpochDay() + day)
            .toArray();

    private static List<String> found(long seed, ToDoubleFunction<LocalDate> effect) {
        Random random = new Random(seed);
        return new DateSearch(
                        DAYS,
                        1,
                        Vectors.of(
                                DAYS.length,
                                at -> effect.applyAsDouble(LocalDate.ofEpochDay(DAYS[at])) + random.nextGaussian()))
                .find().stream().map(DateRule::toString).toList();
    }

    private static boolean isThanksgiving(LocalDate date) {
        return date.equals(date.withMonth(11).with(TemporalAdjusters.dayOfWeekInMonth(4, DayOfWeek.THURSDAY)));
    }

    @Test
    void findsDatesWeekdaysAndMonthEnds() {
        assertThat(found(
                        1,
                        date -> isThanksgiving(date)
                                ? -12
                                : date.getDayOfYear() == 1
                                        ? 8
                                        : date.plusDays(1).getDayOfMonth() == 1 ? 3 : 0))
                .startsWith("the fourth Thursday of November")
                .contains("1 January", "the last day of each month");
    }

    @Test
    void noiseAndALoneSpikeMakeNoRule() {
        assertThat(LongStream.range(0, 10)
                        .mapToObj(seed -> found(seed, date -> date.equals(LocalDate.of(2017, 3, 9)) ? 100 : 0)))
                .allMatch(List::isEmpty);
    }
}
