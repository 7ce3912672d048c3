package io.copse.partitioning.kalman;

import static io.copse.partitioning.series.Readings.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.series.Horizon;
import io.copse.partitioning.series.Readings;
import io.copse.partitioning.series.Readings.Reading;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OneSeriesTest {
    private static final Settings KALMAN = Settings.of("kalman");
    private static final Points QUERIES = at(-20, 0, 59.5, 60, 200.25, 419, 420, 450);

    private static double signal(double time) {
        return 50 + 0.02 * time + 3 * Math.sin(2 * Math.PI * time / 12);
    }

    private static Readings seasonal() {
        return new Readings(Feature.Type.NUMBER)
                .add("", 420, 0.3, OneSeriesTest::signal)
                .add("", 59, 51)
                .add("", 59, 49);
    }

    @Test
    void autoChoosesKalmanExpertsAndTheirOptions() {
        Settings auto = Settings.of("auto");
        assertThat(seasonal()
                        .fit(auto.withOption("effects", "linear"))
                        .model()
                        .summary()
                        .expert())
                .isEqualTo("kalman");
        assertThatThrownBy(() -> seasonal().fit(auto.withOption("members", "2")))
                .hasMessageContaining("'kalman' has no option 'members'");
    }

    @Test
    void forecastsWithTheSeasonItFound() {
        ResidentModel model = seasonal().fit(KALMAN);
        assertThat(model.model().summary().choices()).containsEntry("seasons", "12");
        Model.Answers answers = model.model().answer(QUERIES, model::shard, true);
        assertThat(model.model().head().componentNames()).containsExactly("trend", "season_12", "irregular");
        for (int query = 0; query < QUERIES.count(); query++) {
            int row = query;
            assertThat(answers.total().mean()[row]).isCloseTo(signal(QUERIES.get(row, 0)), within(0.3));
            assertThat(Math.sqrt(answers.total().variance()[row])).isBetween(0.25, 0.45);
            assertThat(answers.components().stream()
                            .mapToDouble(part -> part.mean()[row])
                            .sum())
                    .isCloseTo(answers.total().mean()[row], within(1e-9));
        }
    }

    @Test
    void timeRangesEqualTheSequentialFilter() {
        ResidentModel whole = seasonal().fit(KALMAN);
        PredictiveDistribution expected = whole.predict(QUERIES);
        for (int ranges : new int[] {2, 7}) {
            ResidentModel cut = seasonal().fit(KALMAN.withCells(422 / ranges + 1, 0));
            assertThat(cut.model().summary().cells()).isEqualTo(ranges);
            assertThat(cut.predict(QUERIES).mean()).containsExactly(expected.mean(), within(1e-8));
            for (int query = 0; query < QUERIES.count(); query++) {
                // Up to the first row, a variance is what is left of a line's vast prior, and loses digits.
                assertThat(cut.predict(QUERIES).variance(query))
                        .isCloseTo(
                                expected.variance(query),
                                within(QUERIES.get(query, 0) > 0 ? 1e-8 : 0.01 * expected.variance(query)));
            }
        }
    }

    @Test
    void rowOrderBlocksAndThreadsChangeNothing() {
        Readings shuffled = seasonal();
        Collections.shuffle(shuffled.rows, new Random(2));
        Settings ranges = KALMAN.withCells(100, 0);
        assertThat(shuffled.fit(ranges, 37, 3).savedShards())
                .usingRecursiveComparison()
                .isEqualTo(seasonal().fit(ranges, 500, 1).savedShards());
    }

    @Test
    void aSeriesLongerThanTheSampleLearnsItsNoise() {
        ResidentModel model = new Readings(Feature.Type.NUMBER)
                .add("", 150_000, 0.5, time -> Math.sin(time / 40))
                .fit(KALMAN.withKernel("matern52"));
        PredictiveDistribution predictions = model.predict(at(75_000.5));
        assertThat(model.model().summary().cells()).isEqualTo(3);
        assertThat(predictions.mean()[0]).isCloseTo(Math.sin(75_000.5 / 40), within(0.3));
        assertThat(predictions.variance()[0] - predictions.latentVariance()[0]).isCloseTo(0.25, within(0.02));
    }

    @Test
    void exactDataSurvivesBeingCutIntoRanges() {
        ResidentModel model = new Readings(Feature.Type.NUMBER)
                .add("", 3000, 0, OneSeriesTest::signal)
                .fit(KALMAN.withCells(400, 0));
        assertThat(model.predict(at(1234.5, 3010)).mean())
                .containsExactly(new double[] {signal(1234.5), signal(3010)}, within(0.01));
    }

    @Test
    void oneRowTiedRowsAndAConstantAreFitted() {
        for (Readings readings : List.of(
                new Readings(Feature.Type.NUMBER).add("", 5, 7),
                new Readings(Feature.Type.NUMBER).add("", 5, 6.9).add("", 5, 7.1),
                new Readings(Feature.Type.NUMBER).add("", 50, 0, time -> 7))) {
            PredictiveDistribution predictions =
                    readings.fit(KALMAN).predict(at(5, 80, Double.NaN, Double.POSITIVE_INFINITY));
            assertThat(predictions.mean()).containsExactly(new double[] {7, 7, 7, 7}, within(1e-6));
            assertThat(Arrays.stream(predictions.variance()))
                    .allSatisfy(variance -> assertThat(variance).isFinite().isPositive());
        }
    }

    @Test
    void learnsASmoothEffectAndHeedsWeights() {
        Random random = new Random(3);
        Readings readings = new Readings(Feature.Type.NUMBER);
        for (int time = 0; time < 600; time++) {
            double x = random.nextDouble(-2, 2);
            double weight = time % 2 == 0 ? 100 : 0.04;
            readings.rows.add(
                    new Reading("", time, x, signal(time) + x * x + random.nextGaussian() / Math.sqrt(weight), weight));
        }
        ResidentModel model = readings.fit(KALMAN);
        Points queries = new Points(new double[] {610, 0, 610, 1.5}, 2, 2);
        double[] effect = model.model()
                .answer(queries, model::shard, true)
                .components()
                .get(model.model().head().componentNames().indexOf("effect_x"))
                .mean();
        assertThat(effect[1] - effect[0]).isCloseTo(2.25, within(0.1));
        assertThat(model.predict(queries).mean()[0]).isCloseTo(signal(610), within(0.15));
        assertThat(model.model().importances()[1]).isBetween(0.05, 0.3);
        assertThatThrownBy(() -> new Horizon(model.model(), "5", ""))
                .hasMessageContaining("future values of its covariates (x)");
    }

    @Test
    void aForecastKeepsToMonthEnds() {
        Readings readings = new Readings(Feature.Type.DATE);
        Stream.iterate(LocalDate.of(2020, 1, 1), month -> month.plusMonths(1))
                .limit(37)
                .forEach(month -> readings.add("", month.minusDays(1).toEpochDay() * 86_400.0, month.getMonthValue()));
        ResidentModel model = readings.fit(KALMAN);
        double[] times = new Horizon(model.model(), "1y", "")
                .queries(model.shard(0))
                .get(0)
                .values();
        assertThat(times).hasSize(12);
        assertThat(LocalDate.ofInstant(Instant.ofEpochSecond((long) times[1]), ZoneOffset.UTC))
                .isEqualTo("2023-02-28");
        assertThatThrownBy(() -> new Horizon(model.model(), "12", "2")).hasMessageContaining("needs a unit");
        assertThatThrownBy(() -> new Horizon(model.model(), "1y", "6h")).hasMessageContaining("whole days");
    }

    @Test
    void refusesATableWithoutTimes() {
        assertThatThrownBy(() -> TestTable.surface(10, 1).fit(KALMAN))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("--time");
        assertThatThrownBy(() -> seasonal().add("", Double.NaN, 1).fit(KALMAN)).hasMessageContaining("Time column 't'");
    }

    @Test
    void aSeasonThatGrowsWithTheLevelIsCarriedOnAndCovered() {
        Random random = new Random(4);
        double[] labels = Vectors.of(
                144,
                month -> 100
                        * Math.exp(0.01 * month + 0.2 * Math.sin(Math.PI * month / 6) + 0.03 * random.nextGaussian()));
        ResidentModel model = new Readings(Feature.Type.NUMBER)
                .add("", 120, 0, month -> labels[(int) month])
                .fit(KALMAN);
        Points future = at(Vectors.of(24, month -> 120 + month));
        Scores scores = Scores.of(model.predict(future), Arrays.copyOfRange(labels, 120, 144));
        Model.Answers answers = model.model().answer(future, model::shard, true);

        assertThat(model.model().summary().choices().get("scale")).isNotEqualTo("none");
        assertThat(model.model().summary().toString()).contains("Past forecasts", "steps ahead");
        assertThat(scores.rmse()).isLessThan(22);
        assertThat(scores.coverage()).isGreaterThan(0.85);
        assertThat(answers.components().stream()
                        .mapToDouble(part -> part.mean()[20])
                        .sum())
                .isCloseTo(answers.total().mean(20), within(1e-3));
    }

    @Test
    void aBadStretchAndASpikeAreNamedAndDoNotMoveTheForecast() {
        Readings readings = new Readings(Feature.Type.NUMBER)
                .add("", 300, 0.3, time -> signal(time) - (time >= 270 && time < 296 ? 30 : time == 100 ? 4 : 0));
        ResidentModel model = readings.fit(KALMAN);

        assertThat(model.model().summary().warnings())
                .singleElement()
                .asString()
                .contains("from 270 to 295", "at 100");
        assertThat(model.predict(at(280, 330)).mean())
                .containsExactly(new double[] {signal(280), signal(330)}, within(0.4));
        assertThat(readings.fit(KALMAN.withOption("outliers", "keep"))
                        .predict(at(280))
                        .mean(0))
                .isLessThan(signal(280) - 20);
    }
}
