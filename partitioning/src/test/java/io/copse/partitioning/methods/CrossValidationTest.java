package io.copse.partitioning.methods;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CrossValidationTest {
    private static final Columns FIELD = new Columns(
            List.of(
                    Feature.of("x", Feature.Type.NUMBER, Feature.Role.SPACE),
                    Feature.of("t", Feature.Type.NUMBER, Feature.Role.TIME)),
            "y",
            "",
            false);

    private static TestTable cells(int count, long seed) {
        return TestTable.generate(count, seed, random -> {
            double x = random.nextInt(8);
            double t = random.nextInt(8);
            return new double[] {x, t, Math.sin(x / 4) * Math.cos(t / 5) + 0.3 * random.nextGaussian()};
        });
    }

    private static ResidentModel fit(TestTable table, Settings settings) {
        return table.fit(settings.expert().equals("spacetime") ? FIELD : table.columns(), settings, 7, 2);
    }

    private static double meanCoverage(Settings settings) {
        return IntStream.range(0, 10)
                .mapToDouble(seed -> cells(300, 100 + seed)
                        .score(fit(cells(20, seed), settings))
                        .coverage())
                .average()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"lattice", "spacetime"})
    void twentyRowsGetHonestIntervals(String expert) {
        assertThat(meanCoverage(Settings.of(expert))).isBetween(0.93, 0.98);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lattice", "spacetime"})
    void onlyASmallCalibratedFitIsRepeated(String expert) {
        Settings settings = Settings.of(expert);
        assertThat(fit(cells(20, 1), settings).model().summary().choices()).containsKey("validation");
        assertThat(fit(cells(240, 1), settings).model().summary().choices()).doesNotContainKey("validation");
        assertThat(fit(cells(20, 1), settings.withCalibrate(false))
                        .model()
                        .summary()
                        .choices())
                .doesNotContainKey("validation");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lattice", "spacetime"})
    void foldsOfOneRowStillTrain(String expert) {
        for (int rows = 4; rows < 8; rows++) {
            double[] variances = fit(cells(rows, rows), Settings.of(expert))
                    .predict(cells(20, 0).points())
                    .variance();
            assertThat(Arrays.stream(variances)).allMatch(variance -> variance > 0 && Double.isFinite(variance));
        }
    }

    @Test
    void theSeedHardlyMovesASmallTablesPredictions() {
        TestTable table = TestTable.surface(100, 1);
        Points queries = TestTable.surface(200, 2).points();
        PredictiveDistribution first = table.fit(Settings.of("auto")).predict(queries);
        PredictiveDistribution second =
                table.fit(Settings.of("auto").withSeed(7)).predict(queries);
        assertThat(IntStream.range(0, queries.count())
                        .mapToDouble(
                                row -> Math.abs(first.mean(row) - second.mean(row)) / Math.sqrt(first.variance(row)))
                        .average()
                        .orElseThrow())
                .isPositive()
                .isLessThan(0.07);
    }

    @Test
    void aTableWrittenTwiceIsScoredAsIfWrittenOnce() {
        TestTable once = TestTable.surface(100, 1);
        TestTable twice = new TestTable(
                Stream.concat(once.rows().stream(), once.rows().stream()).toList());
        assertThat(twice.fit(Settings.of("matern")).model().summary().leaveOneOutRmse())
                .isCloseTo(once.fit(Settings.of("matern")).model().summary().leaveOneOutRmse(), withinPercentage(8));
    }
}
