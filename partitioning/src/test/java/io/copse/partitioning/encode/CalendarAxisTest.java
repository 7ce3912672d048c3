package io.copse.partitioning.encode;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Points;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;

class CalendarAxisTest {
    private static final Feature WHEN = Feature.of("when", Feature.Type.TIMESTAMP, Feature.Role.COVARIATE);

    @Test
    void partsAgreeWithTheCalendarOnBothSidesOf1970() {
        new SplittableRandom(1).longs(500, -2_000_000_000L, 4_000_000_000L).forEach(seconds -> {
            LocalDateTime time = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
            assertThat(CalendarCycle.HOUR.partOf((double) seconds)).isEqualTo(time.getHour());
            assertThat(CalendarCycle.WEEKDAY.partOf((double) seconds))
                    .isEqualTo(time.getDayOfWeek().getValue() - 1);
        });
    }

    @Test
    void onlyCyclesThatHelpGiveCoordinates() {
        assertThat(Coordinates.withCalendar(table(time -> time / 1e8)).dimensions())
                .isEqualTo(1);
        for (CalendarCycle cycle : CalendarCycle.values()) {
            TrainingTable table = table(time -> cycle.partOf(time) > cycle.parts / 2 ? 1 : 0);
            assertThat(Coordinates.of(table).dimensions()).isEqualTo(1);
            Coordinates reopened =
                    Coordinates.read(new BinaryReader(EncodedTables.saved(Coordinates.withCalendar(table))));
            assertThat(reopened.dimensions()).isEqualTo(2);
            assertThat(reopened.ofQueries(new Points(new double[] {1e7, Double.NaN, Double.POSITIVE_INFINITY}, 3, 1))
                            .column(1))
                    .containsExactly(cycle.coordinateOf(1e7), 0, 0);
        }
    }

    private static TrainingTable table(DoubleUnaryOperator mean) {
        return EncodedTables.whole(
                EncodedTables.block(800, 2, random -> {
                    double time = random.nextDouble(1e8);
                    return new double[] {time, mean.applyAsDouble(time) + 0.5 * random.nextGaussian(), 1};
                }),
                WHEN);
    }
}
