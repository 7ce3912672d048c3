package io.copse.kernels.temporal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SeriesLearnerTest {
    private static final double DAY = 86_400;

    private final Random random = new Random(7);

    @Test
    void findsAnOddPeriodAtUnevenTimes() {
        double[] times = random.doubles(600, 0, 500).sorted().toArray();
        assertThat(periods(false, times, time -> wave(time, 17.3) + time / 400))
                .singleElement()
                .satisfies(period -> assertThat(period).isCloseTo(17.3, within(0.03)));
    }

    @Test
    void findsTheDayAndTheWeekWithOrWithoutACalendar() {
        DoubleUnaryOperator ofHour = hour -> wave(hour, 24) + 0.4 * wave(hour, 12) + (hour % 168 >= 120 ? -0.8 : 0);
        assertThat(periods(false, even(1200, 1), ofHour)).containsExactly(24.0, 168.0);
        assertThat(periods(true, even(1200, 3600), time -> ofHour.applyAsDouble(time / 3600)))
                .containsExactly(DAY, 7 * DAY);
    }

    @Test
    void findsThePeriodBehindItsHarmonics() {
        assertThat(periods(false, even(400, 1), time -> time % 20 == 0 ? 4 : 0)).containsExactly(20.0);
        assertThat(periods(false, even(400, 1), time -> 0.3 * wave(time, 30) + wave(time, 15)))
                .containsExactly(30.0);
    }

    @Test
    void findsAShortSeasonInASeriesTooLongForOnePeriodogram() {
        Rows rows = noisy(even(300_000, 1), time -> wave(time, 9.37));
        List<Season> seasons = new SeasonSearch(Sampling.thin(rows, 4096, 0), List.of()).find(List.of());
        assertThat(seasons)
                .singleElement()
                .satisfies(season -> assertThat(season.period()).isCloseTo(9.37, within(1e-4)));
    }

    @Test
    void findsAFewCyclesThatASmoothCurveCouldFollow() {
        for (double period : new double[] {24, 52.2, 365.25}) {
            Rows rows = noisy(even((int) (4.3 * period), 1), time -> wave(time, period));
            assertThat(new SeasonSearch(rows, List.of()).find(List.of()))
                    .singleElement()
                    .satisfies(season -> assertThat(season.period()).isCloseTo(period, within(0.03 * period)));
        }
    }

    @Test
    void findsNoSeasonInNoiseOrARandomWalk() {
        for (int trial = 0; trial < 10; trial++) {
            double[] level = {0};
            double step = trial % 2 == 0 ? 0 : 0.15;
            assertThat(periods(true, even(200, DAY), time -> level[0] += step * random.nextGaussian()))
                    .isEmpty();
        }
    }

    @Test
    void learnsTheNoiseAndKeepsWhatTheUserFixed() {
        SeriesModel model = learner("matern52(length=9) + periodic(harmonics=1)", false)
                .learn(noisy(even(800, 1), time -> wave(time, 12) + 0.3 * Math.sin(time * time / 8000)));
        assertThat(model.kernel().spec()).hasToString("matern52(length=9) + periodic(12, harmonics=1)");
        assertThat(Math.exp(model.parameters()[1])).isCloseTo(9, within(1e-12));
        assertThat(Math.sqrt(model.noiseVariance())).isCloseTo(0.2, within(0.02));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rbf                                 | choose from matern12
            periodic(7)                         | needs a unit on 7
            periodic(-7d)                       | make its period positive
            periodic(7d, harmonics=2.5)         | whole number
            matern32(period=7d)                 | takes only length
            periodic(7d, 99) * periodic(1y, 99) | more than 512 states
            """)
    void refusesAKernelWithTheRemedy(String kernel, String remedy) {
        assertThatThrownBy(() -> learner(kernel, true))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(remedy);
    }

    private List<Double> periods(boolean calendar, double[] times, DoubleUnaryOperator signal) {
        return learner("", calendar).learn(noisy(times, signal)).kernel().periods();
    }

    private static SeriesLearner learner(String kernel, boolean calendar) {
        return SeriesLearner.of(kernel, calendar, List.of(), false, 0);
    }

    private Rows noisy(double[] times, DoubleUnaryOperator signal) {
        double[] labels = Arrays.stream(times)
                .map(time -> signal.applyAsDouble(time) + 0.2 * random.nextGaussian())
                .toArray();
        return Rows.unweighted(new Points(times, times.length, 1), labels);
    }

    private static double[] even(int count, double gap) {
        return IntStream.range(0, count).mapToDouble(row -> row * gap).toArray();
    }

    private static double wave(double time, double period) {
        return Math.sin(2 * Math.PI * time / period);
    }
}
