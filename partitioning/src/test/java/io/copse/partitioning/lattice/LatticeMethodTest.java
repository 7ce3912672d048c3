package io.copse.partitioning.lattice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.expert.Settings;
import io.copse.partitioning.Table;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Scores;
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
    static Table raster(int count, int side, long seed) {
        return Table.generate(count, seed, random -> {
            double x = random.nextInt(side);
            double y = random.nextInt(side);
            return new double[] {x, y, Math.sin(x / 4) * Math.cos(y / 5) + 0.1 * random.nextGaussian()};
        });
    }

    @Test
    void tilesFillGapsWithHonestIntervalsInAnyRowOrder() {
        Table table = raster(900, 30, 1);
        Table test = raster(600, 30, 2);
        Settings tiled = SETTINGS.withCells(256, 0).withKernel("matern52");
        ResidentModel model = table.fit(tiled, 900, 1);
        assertThat(model.model().head().shardCount()).isEqualTo(4);
        Scores scores = test.score(model);
        assertThat(scores.rmse()).isLessThan(0.125);
        assertThat(scores.coverage()).isBetween(0.92, 0.98);
        List<double[]> reversed = new ArrayList<>(table.rows());
        Collections.reverse(reversed);
        assertThat(new Table(reversed).fit(tiled, 37, 3).predict(test.points()))
                .usingRecursiveComparison()
                .isEqualTo(model.predict(test.points()));
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "exact"})
    void oneRowAndQueriesFromNowhereGetUsableAnswers(String variance) {
        Points queries =
                new Points(new double[] {Double.NaN, 1, 1e300, 1, 0.5, Double.NEGATIVE_INFINITY, 2.5, 2.5}, 4, 2);
        for (int rows : new int[] {1, 60}) {
            Predictions answers = raster(rows, 8, 1)
                    .fit(SETTINGS.withOption("variance", variance))
                    .predict(queries);
            assertThat(Arrays.stream(answers.mean())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(answers.latentVariance())).allMatch(value -> value > 0 && Double.isFinite(value));
        }
    }

    @Test
    void refusesWhatIsNotARaster() {
        assertThatThrownBy(() -> Table.surface(200, 1).fit(SETTINGS))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'x0' and 'x1' look scattered");
        assertThatThrownBy(() -> Table.generate(9, 1, random -> new double[4]).fit(SETTINGS))
                .hasMessageContaining("exactly two coordinates");
        assertThatThrownBy(() -> raster(9, 3, 1).fit(SETTINGS.withKernel("trend")))
                .hasMessageContaining("'trend'");
    }
}
