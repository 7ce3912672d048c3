package io.copse.kernels.forecast;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.junit.jupiter.api.Test;

class OutliersTest {
    private final SplittableRandom random = new SplittableRandom(1);

    private List<Outliers.Stretch> stretches(DoubleBinaryOperator ofRowAndNoise, Double... periods) {
        return Outliers.stretches(
                Rows.unweighted(
                        new Points(Vectors.of(200, row -> row), 200, 1),
                        Vectors.of(200, row -> ofRowAndNoise.applyAsDouble(row, random.nextGaussian()))),
                List.of(periods));
    }

    @Test
    void findsAStuckRunALeapAndASpike() {
        assertThat(stretches((row, noise) ->
                        row >= 20 && row < 50 ? 0.5 : noise + (row >= 170 && row < 195 ? -30 : row == 90 ? 20 : 0)))
                .containsExactly(
                        new Outliers.Stretch(20, 50), new Outliers.Stretch(170, 195), new Outliers.Stretch(90, 91));
    }

    @Test
    void leavesLastingChangesSeasonsAndSmallCounts() {
        assertThat(stretches((row, noise) -> noise + (row >= 180 ? 30 : 0))).isEmpty();
        assertThat(stretches((row, noise) -> row >= 180 ? 0 : noise)).isEmpty();
        assertThat(stretches((row, noise) -> noise + (row % 60 == 30 ? 30 : 0))).isEmpty();
        assertThat(stretches((row, noise) -> noise + (row % 100 == 30 ? 30 : 0), 100.0))
                .isEmpty();
        assertThat(stretches((row, noise) -> row % 24 < 10 ? 0 : 20 + noise)).isEmpty();
        assertThat(stretches((row, noise) -> noise > 1.3 ? 5 : 0)).isEmpty();
    }
}
