package io.copse.partitioning.specialist.golf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GolfMethodTest {
    private static final Settings SETTINGS = Settings.of("golf").withOption("sweeps", "80");
    private static final Settings SMOOTH = SETTINGS.withKernel("matern52");
    private static final Columns RASTER = MethodCase.columns(place("x"), place("z"));

    private static Feature place(String name) {
        return Feature.of(name, Feature.Type.NUMBER, Feature.Role.SPACE);
    }

    private static TestTable raster(int side, long seed, IntPredicate kept) {
        SplittableRandom random = new SplittableRandom(seed);
        return new TestTable(IntStream.range(0, side * side)
                .filter(kept)
                .mapToObj(cell -> {
                    int x = cell % side;
                    int z = cell / side;
                    return new double[] {x, z, Math.sin(x / 4.0) * Math.cos(z / 5.0) + 0.1 * random.nextGaussian()};
                })
                .toList());
    }

    private static ResidentModel fit(TestTable table, Settings settings) {
        return table.fit(RASTER, settings, 1000, 2);
    }

    @Test
    void halfARasterIsFilledWithHonestIntervals() {
        IntPredicate seen = cell -> Hashes.uniform(Hashes.combine(1, cell)) < 0.5;
        ResidentModel model = fit(raster(25, 1, seen), SETTINGS);
        Scores scores = raster(25, 2, seen.negate()).score(model);

        assertThat(scores.rmse()).isLessThan(0.12);
        assertThat(scores.coverage()).isBetween(0.92, 0.98);
        assertThat(model.model().summary().choices().get("kernel")).isNotEqualTo("matern12");
        assertThat(model.model().summary().choices().get("chains")).startsWith("2 of 80 sweeps, with R-hat");
    }

    @Test
    void tilesAgreeInAnyRowOrderAndAnEmptyOneKnowsNothing() {
        IntPredicate seen = cell -> cell % 24 < 10 || cell / 24 < 10;
        TestTable table = raster(24, 1, seen);
        Settings tiled = SMOOTH.withOption("sweeps", "30").withCells(144, 0);
        ResidentModel model = table.fit(RASTER, tiled, 1000, 1);
        TestTable test = raster(24, 2, seen);
        List<double[]> reversed = new ArrayList<>(table.rows());
        Collections.reverse(reversed);
        PredictiveDistribution answers = model.predict(new Points(new double[] {3, 3, 22, 22}, 2, 2));

        assertThat(model.model().head().shardCount()).isEqualTo(4);
        assertThat(test.score(model).rmse()).isLessThan(0.12);
        assertThat(answers.variance(1)).isGreaterThan(10 * answers.variance(0));
        assertThat(new TestTable(reversed).fit(RASTER, tiled, 37, 3).predict(test.points()))
                .usingRecursiveComparison()
                .isEqualTo(model.predict(test.points()));
    }

    /** A dead sensor, a day without any row, and a cloud that moves. */
    private static TestTable cube(boolean inGap) {
        SplittableRandom random = new SplittableRandom(inGap ? 1 : 2);
        List<double[]> rows = new ArrayList<>();
        for (int cell = 0; cell < 6 * 5 * 24; cell++) {
            int x = cell % 6;
            int z = cell / 6 % 5;
            int day = cell / 30;
            if (inGap == ((x == 2 && z == 2) || day == 11 || (x + day) % 6 == 0)) {
                rows.add(new double[] {
                    day, x, z, Math.sin(x / 3.0 + day / 4.0) + z * z / 16.0 + 0.1 * random.nextGaussian()
                });
            }
        }
        return new TestTable(rows);
    }

    @Test
    void aCubeIsFilledAlongItsTime() {
        ResidentModel model =
                cube(false).fit(MethodCase.columns(MethodCase.time(), place("x"), place("z")), SMOOTH, 1000, 2);
        Scores scores = cube(true).score(model);

        assertThat(model.model().summary().choices()).containsEntry("grid", "6 by 5 by 24, filtered along 'time'");
        assertThat(scores.rmse()).isLessThan(0.13);
        assertThat(scores.coverage()).isBetween(0.9, 0.99);
    }

    @Test
    void repeatedRowsLeaveTheNoiseOfOneRow() {
        List<double[]> rows = new ArrayList<>();
        IntStream.range(0, 4)
                .forEach(copy ->
                        rows.addAll(raster(16, copy, cell -> cell % 5 >= copy).rows()));

        assertThat(raster(16, 9, cell -> true)
                        .score(fit(new TestTable(rows), SMOOTH))
                        .coverage())
                .isBetween(0.91, 0.985);
    }

    @Test
    void shortChainsInAWideGapAreReported() {
        Settings hasty = SMOOTH.withOption("sweeps", "20").withOption("reflections", "1");

        assertThat(fit(raster(24, 1, cell -> cell % 24 < 3 || cell / 24 < 3), hasty)
                        .model()
                        .summary()
                        .warnings())
                .anyMatch(warning -> warning.contains("not converged"));
    }

    @Test
    void tinyOrConstantTablesAndQueriesFromNowhereGetUsableAnswers() {
        Points queries =
                new Points(new double[] {Double.NaN, 1, 1e300, 1, 0.5, Double.NEGATIVE_INFINITY, 2.5, 2.5}, 4, 2);
        TestTable constant = MethodCase.numbered(30, row -> new double[] {row % 5, row % 7, 3});
        for (TestTable table : List.of(raster(1, 1, cell -> true), raster(5, 1, cell -> cell < 5), constant)) {
            PredictiveDistribution answers =
                    fit(table, SMOOTH.withOption("sweeps", "20")).predict(queries);

            assertThat(Arrays.stream(answers.mean())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(answers.latentVariance())).allMatch(value -> value > 0 && Double.isFinite(value));
        }
    }

    @Test
    void refusesWhatIsNotAGrid() {
        assertThatThrownBy(() -> fit(TestTable.surface(200, 1), SETTINGS))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'golf'", "'x' and 'z' look scattered");
        assertThatThrownBy(() -> raster(3, 1, cell -> true)
                        .fit(MethodCase.columns(place("x"), Feature.number("z")), SETTINGS, 9, 1))
                .hasMessageContaining("needs two coordinates");
        assertThatThrownBy(() -> new Trainer(SETTINGS.withKernel("trend"))).hasMessageContaining("'trend'");
    }

    @Test
    void aCovariateAndASlopeCarryIntoAWideGap() {
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> cells = IntStream.range(0, 400)
                .mapToObj(cell -> {
                    int x = cell % 20;
                    int z = cell / 20;
                    double height = random.nextGaussian();
                    return new double[] {
                        x, z, 500 + 100 * height, x / 5.0 + z / 4.0 - height + 0.1 * random.nextGaussian()
                    };
                })
                .toList();
        Map<Boolean, List<double[]>> inGap =
                cells.stream().collect(Collectors.partitioningBy(cell -> cell[0] > 10 && cell[1] > 10));
        ResidentModel model = new TestTable(inGap.getOrDefault(false, List.of()))
                .fit(
                        MethodCase.columns(place("x"), place("z"), Feature.number("height")),
                        SMOOTH.withOption("mean", "trend"),
                        1000,
                        2);
        Scores scores = new TestTable(inGap.getOrDefault(true, List.of())).score(model);

        assertThat(scores.rmse()).isLessThan(0.13);
        assertThat(scores.coverage()).isGreaterThan(0.88);
        assertThat(model.predict(new Points(new double[] {3, 3, Double.NaN}, 1, 3))
                        .variance(0))
                .isBetween(0.7, 1.4);
    }
}
