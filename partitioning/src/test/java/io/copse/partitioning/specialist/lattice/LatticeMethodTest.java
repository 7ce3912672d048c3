package io.copse.partitioning.specialist.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatticeMethodTest {
    static final Settings SETTINGS = Settings.of("lattice");

    /** Some cells of a square grid, drawn with replacement. */
    static TestTable raster(int count, int side, long seed) {
        return TestTable.generate(count, seed, random -> {
            double x = random.nextInt(side);
            double y = random.nextInt(side);
            return new double[] {x, y, Math.sin(x / 4) * Math.cos(y / 5) + 0.1 * random.nextGaussian()};
        });
    }

    @Test
    void tilesFillGapsWithHonestIntervalsInAnyRowOrder() {
        TestTable table = raster(900, 30, 1);
        TestTable test = raster(600, 30, 2);
        Settings tiled = SETTINGS.withCells(256, 0).withKernel("matern52");
        ResidentModel model = table.fit(tiled, 900, 1);
        assertThat(model.model().head().shardCount()).isEqualTo(4);
        Scores scores = test.score(model);
        assertThat(scores.rmse()).isLessThan(0.125);
        assertThat(scores.coverage()).isBetween(0.92, 0.98);
        List<double[]> reversed = new ArrayList<>(table.rows());
        Collections.reverse(reversed);
        assertThat(new TestTable(reversed).fit(tiled, 37, 3).predict(test.points()))
                .usingRecursiveComparison()
                .isEqualTo(model.predict(test.points()));
    }

    /** A broad slope with ripples on one half, in or out of a square gap in the other half. */
    private static TestTable rippled(int count, boolean inGap, long seed) {
        return TestTable.generate(count, seed, random -> {
            int x;
            int y;
            do {
                x = random.nextInt(60);
                y = random.nextInt(60);
            } while (inGap != (x >= 8 && x < 20 && y >= 24 && y < 36));
            double ripples = x < 30 ? 0 : 0.3 * Math.sin(x) * Math.sin(y);
            return new double[] {x, y, Math.sin(x / 20.0 + y / 30.0) + ripples + 0.02 * random.nextGaussian()};
        });
    }

    @Test
    void aTrendCrossesAWideGapAndErrorBarsFollowTheTexture() {
        ResidentModel model = rippled(3000, false, 1).fit(SETTINGS.withKernel("matern52"));

        Scores inGap = rippled(200, true, 2).score(model);
        double[] variances = model.predict(new Points(new double[] {12.5, 10.5, 47.5, 10.5}, 2, 2))
                .variance();

        assertThat(model.model().summary().choices()).containsKey("term 2");
        assertThat(inGap.rmse()).isLessThan(0.05);
        assertThat(inGap.coverage()).isGreaterThan(0.9);
        assertThat(variances[1]).isGreaterThan(1.5 * variances[0]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "exact"})
    void oneRowAndQueriesFromNowhereGetUsableAnswers(String variance) {
        Points queries =
                new Points(new double[] {Double.NaN, 1, 1e300, 1, 0.5, Double.NEGATIVE_INFINITY, 2.5, 2.5}, 4, 2);
        for (int rows : new int[] {1, 60}) {
            PredictiveDistribution answers = raster(rows, 8, 1)
                    .fit(SETTINGS.withOption("variance", variance))
                    .predict(queries);
            assertThat(Arrays.stream(answers.mean())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(answers.latentVariance())).allMatch(value -> value > 0 && Double.isFinite(value));
        }
    }

    @Test
    void refusesWhatIsNotARaster() {
        assertThatThrownBy(() -> TestTable.surface(200, 1).fit(SETTINGS))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'x0' and 'x1' look scattered");
        assertThatThrownBy(
                        () -> TestTable.generate(9, 1, random -> new double[4]).fit(SETTINGS))
                .hasMessageContaining("exactly two coordinates");
        assertThatThrownBy(() -> raster(9, 3, 1).fit(SETTINGS.withKernel("trend")))
                .hasMessageContaining("'trend'");
    }
}
