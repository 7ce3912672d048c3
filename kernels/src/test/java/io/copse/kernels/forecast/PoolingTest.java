package io.copse.kernels.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.LatentGaussians;
import io.copse.kernels.optimize.Gradients;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.Combination;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.kernels.temporal.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PoolingTest {
    private final SplittableRandom random = new SplittableRandom(1);

    /** The line is right, but for errors whose variance is twice the steps times its own. The level is a little off. */
    private List<Backtest> tests(int series) {
        return Stream.generate(() -> {
                    double[] steps = Vectors.of(20, trial -> 1 + trial);
                    double[] labels = Vectors.of(20, trial -> Math.sqrt(2 * steps[trial]) * random.nextGaussian());
                    double[] half = Vectors.filled(20, 0.5);
                    Map<Structure, LatentGaussians> forecasts = new TreeMap<>(Map.of(
                            Structure.LINE, new LatentGaussians(new double[20], half, half),
                            Structure.LEVEL, new LatentGaussians(Vectors.filled(20, 1), half, half)));
                    return new Backtest(
                            PowerScale.NONE,
                            labels,
                            steps,
                            Vectors.of(20, trial -> trial / 20.0),
                            forecasts,
                            20,
                            Adjustment.none(20));
                })
                .limit(series)
                .toList();
    }

    @Test
    void learnsTheWeightsAndTheGrowthOfTheErrors() {
        Pooling pooling = Pooling.learn(tests(300), true);

        assertThat(pooling.weight(Structure.LINE)).isGreaterThan(3 * pooling.weight(Structure.LEVEL));
        assertThat(pooling.varianceFactor(2)).isCloseTo(4, withinPercentage(25));
        assertThat(pooling.varianceFactor(16)).isCloseTo(32, withinPercentage(25));
        assertThat(pooling.varianceFactor(500)).isEqualTo(pooling.varianceFactor(20));
        assertThat(pooling.varianceFactor(-3)).isOne();
        assertThat(Pooling.learn(tests(5), false).varianceFactor(16)).isOne();
    }

    @Test
    void gradientsMatchFiniteDifferences() {
        List<Backtest> tests = tests(3);
        Gradients.check(
                Pooling.weightLoss(tests),
                random.doubles(Structure.values().length).toArray());
        Gradients.check(Pooling.NONE.factorLoss(tests), new double[] {0.3, 0.2});
    }

    @Test
    void aBacktestEqualsForecastsFromEachPrefix() {
        Rows rows = Rows.unweighted(
                new Points(Vectors.of(30, row -> row), 30, 1),
                random.doubles(30).toArray());
        SeriesModel model =
                SeriesLearner.of("damped + walk", false, List.of(), false, 0).learn(rows);
        Backtest test = Backtest.run(
                Combination.of(model), PowerScale.NONE, rows, rows.weights(), Adjustment.none(rows.count()), 4);
        LatentGaussians forecasts = test.forecasts().get(Structure.GIVEN);

        assertThat(test.count()).isGreaterThan(10);
        for (int trial = 0; trial < test.count(); trial++) {
            int row = Arrays.stream(rows.labels()).boxed().toList().indexOf(test.labels()[trial]);
            Rows before = rows.select(Indices.range(row + 1 - (int) test.steps()[trial]));
            Posterior expected =
                    new Smoother(model, before).predict(rows.points().select(new int[] {row}));
            assertThat(forecasts.mean()[trial]).isCloseTo(expected.mean()[0], within(1e-9));
            assertThat(forecasts.variance()[trial]).isCloseTo(expected.variance()[0], within(1e-9));
        }
    }
}
