package io.copse.partitioning.specialist.spacetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpaceTimeMethodTest {
    static final Settings SETTINGS = Settings.of("auto").withOption("sites", "8");
    static final Columns COLUMNS = new Columns(
            List.of(
                    Feature.number("heat"),
                    Feature.of("x", Feature.Type.NUMBER, Feature.Role.SPACE),
                    Feature.of("t", Feature.Type.NUMBER, Feature.Role.TIME)),
            "y",
            "",
            false);

    /** A travelling wave, read at new places every time. */
    static TestTable wave(int count, int times, long seed) {
        return TestTable.generate(count, seed, random -> {
            double heat = random.nextGaussian();
            double x = random.nextDouble(4);
            double t = random.nextInt(times);
            return new double[] {heat, x, t, heat / 2 + Math.sin(x - t / 4) + 0.1 * random.nextGaussian()};
        });
    }

    @Test
    void autoLearnsAFieldWithHonestIntervalsAtNewPlaces() {
        ResidentModel model = wave(5000, 100, 1).fit(COLUMNS, SETTINGS, 700, 2);
        Scores scores = wave(1000, 100, 2).score(model);
        assertThat(model.model().summary().expert()).isEqualTo("spacetime");
        assertThat(scores.rmse()).isLessThan(0.12);
        assertThat(scores.coverage()).isBetween(0.92, 0.98);
        assertThat(model.model().summary().leaveOneOutRmse()).isCloseTo(scores.rmse(), within(0.01));
    }

    /** Forty stations, each with a level of its own, and a season of 12 steps. */
    private static TestTable stations(int count, int from, int to, long seed) {
        return TestTable.generate(count, seed, random -> {
            int station = random.nextInt(40);
            double t = random.nextInt(from, to);
            double level = new SplittableRandom(station).nextGaussian();
            return new double[] {0, station, t, level + Math.sin(Math.PI * t / 6) + 0.1 * random.nextGaussian()};
        });
    }

    @Test
    void regionsKeepEachStationsLevelAndASeasonCarriesOn() {
        ResidentModel model = stations(3000, 0, 100, 1).fit(COLUMNS, SETTINGS, 700, 2);

        Scores inside = stations(1000, 0, 100, 2).score(model);
        assertThat(model.model().summary().choices())
                .containsEntry("regions", "10")
                .containsEntry("seasonal periods", "12.00");
        assertThat(inside.rmse()).isLessThan(0.11);
        assertThat(inside.coverage()).isBetween(0.92, 0.98);
        assertThat(stations(500, 110, 130, 3).score(model).rmse()).isLessThan(0.15);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "3"})
    void rangesLanesAndRowOrderChangeNothing(String regions) {
        Settings settings = SETTINGS.withOption("regions", regions);
        TestTable table = wave(400, 8, 1);
        Points queries = wave(50, 10, 2).points();
        PredictiveDistribution whole = table.fit(COLUMNS, settings, 400, 1).predict(queries);
        PredictiveDistribution cut =
                table.fit(COLUMNS, settings.withCells(15, 0), 400, 1).predict(queries);
        assertThat(cut.mean()).containsExactly(whole.mean(), within(1e-7));
        assertThat(cut.variance()).containsExactly(whole.variance(), within(1e-7));
        List<double[]> reversed = new ArrayList<>(table.rows());
        Collections.reverse(reversed);
        assertThat(new TestTable(reversed)
                        .fit(COLUMNS, settings.withCells(15, 0), 37, 3)
                        .predict(queries))
                .usingRecursiveComparison()
                .isEqualTo(cut);
    }

    @Test
    void oneRowAndQueriesFromNowhereGetUsableAnswers() {
        Points queries = new Points(new double[] {0, Double.NaN, 1, 0, 1e300, 1, 0, 1, Double.NaN, 0, 1, -1e300}, 4, 3);
        for (int rows : new int[] {1, 200}) {
            PredictiveDistribution answers =
                    wave(rows, 20, 1).fit(COLUMNS, SETTINGS, 100, 1).predict(queries);
            assertThat(Arrays.stream(answers.mean())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(answers.latentVariance())).allMatch(value -> value > 0 && Double.isFinite(value));
        }
    }

    @Test
    void refusesWhatItCannotUse() {
        assertThatThrownBy(() -> wave(20, 5, 1).fit(Settings.of("spacetime")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("--space");
        assertThatThrownBy(() -> wave(20, 5, 1).fit(COLUMNS, SETTINGS.withKernel("trend"), 20, 1))
                .hasMessageContaining("'trend'");
        TestTable placeless = TestTable.generate(5, 1, random -> new double[] {0, Double.NaN, 1, 1});
        assertThatThrownBy(() -> placeless.fit(COLUMNS, SETTINGS, 20, 1)).hasMessageContaining("'x'");
    }
}
