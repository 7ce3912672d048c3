package io.copse.partitioning.kalman;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.series.Readings;
import io.copse.partitioning.series.Readings.Reading;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ManySeriesTest {
    private static final Settings KALMAN = Settings.of("kalman").withCells(300, 0);

    private static double wave(double time, double period) {
        return Math.sin(2 * Math.PI * time / period);
    }

    private static Readings shops() {
        return new Readings(Feature.Type.NUMBER)
                .add("huge", 200, 1e3, time -> 1e6 + 1e4 * wave(time, 7))
                .add("small", 150, 0.01, time -> 0.1 * wave(time, 7))
                .add("other", 200, 0.5, time -> 5 * wave(time, 20));
    }

    private static PredictiveDistribution predict(ResidentModel model, String key, double time) {
        return model.predict(
                new Points(new double[] {time, model.model().features().get(1).codeOf(key)}, 1, 2));
    }

    @Test
    void eachSeriesHasItsOwnScaleSeasonAndNoise() {
        ResidentModel model = shops().fit(KALMAN);
        assertThat(model.model().summary().cells()).isEqualTo(3);
        assertThat(model.model().summary().choices()).containsEntry("seasons", "7 (2 series), 20 (1 series)");
        assertThat(predict(model, "huge", 205).mean()[0]).isCloseTo(1e6 + 1e4 * wave(205, 7), within(600.0));
        assertThat(predict(model, "small", 156).mean()[0]).isCloseTo(0.1 * wave(156, 7), within(0.006));
        assertThat(predict(model, "other", 205).mean()[0]).isCloseTo(5, within(0.3));
        assertThat(Math.sqrt(predict(model, "small", 156).variance()[0])).isCloseTo(0.01, withinPercentage(25));
    }

    @Test
    void sharedHyperparametersTakeTheCommonSeason() {
        Readings readings = shops();
        readings.rows.removeIf(row -> row.key().equals("other"));
        ResidentModel model = readings.fit(KALMAN.withOption("hyperparameters", "shared"));
        assertThat(model.model().summary().choices()).containsEntry("seasons", "7 (2 series)");
        assertThat(predict(model, "small", 156).mean()[0]).isCloseTo(0.1 * wave(156, 7), within(0.006));
    }

    @Test
    void badSeriesAreReportedAndTheRestAreFitted() {
        Readings readings = shops().add("single", 3, 8)
                .add("flat", 60, 0, time -> 2)
                .add("holes", 60, 1, time -> time == 9 ? Double.NaN : time)
                .add("void", 5, 0, time -> Double.POSITIVE_INFINITY);
        for (int time = 0; time < 40; time++) {
            readings.rows.add(new Reading("lopsided", time, Double.NaN, time % 3, time == 7 ? Double.MIN_VALUE : 1));
        }
        ResidentModel model = readings.fit(KALMAN);
        assertThat(model.model().summary().warnings())
                .anySatisfy(warning -> assertThat(warning).contains("lost such rows", "'holes', 'void'"))
                .anySatisfy(warning -> assertThat(warning).contains("never change", "'flat'"))
                .anySatisfy(warning -> assertThat(warning).contains("could not be fitted", "'lopsided'"));
        assertThat(predict(model, "other", 205).mean()[0]).isCloseTo(5, within(0.3));
        assertThat(predict(model, "holes", 9).mean()[0]).isCloseTo(9, within(1.0));
        assertThat(predict(model, "single", 4).mean()[0]).isCloseTo(8, within(1e-6));
        assertThat(predict(model, "flat", 70).mean()[0]).isCloseTo(2, within(1e-6));
    }

    @Test
    void anUnseenKeyGetsTheMeanAndVarianceOfAllLabels() {
        ResidentModel model = shops().fit(KALMAN.withLikelihood("gaussian"));
        PredictiveDistribution unseen = predict(model, "new", 10);
        assertThat(unseen.mean()[0]).isEqualTo(model.model().labelScale().center());
        assertThat(unseen.variance()[0]).isEqualTo(model.model().labelScale().restoreVariance(1));
    }

    @Test
    void rowOrderBlocksAndThreadsChangeNothing() {
        Readings shuffled = shops();
        Collections.shuffle(shuffled.rows, new Random(2));
        assertThat(shuffled.fit(KALMAN, 37, 3).savedShards())
                .usingRecursiveComparison()
                .isEqualTo(shops().fit(KALMAN, 900, 1).savedShards());
    }

    @Test
    void aShortSeriesKeepsItsTrendWhateverItsNeighboursAndTheSeed() {
        Readings readings = new Readings(Feature.Type.NUMBER).add("rising", 15, 20, time -> 1000 + 300 * time);
        double alone = predict(readings.fit(KALMAN), "rising", 20).mean(0);
        IntStream.range(0, 5).forEach(other -> readings.add("noisy" + other, 40, 500, time -> 4000));
        double among = predict(readings.fit(KALMAN), "rising", 20).mean(0);

        assertThat(alone).isBetween(6300.0, 7500.0);
        assertThat(among).isCloseTo(alone, withinPercentage(10));
        assertThat(predict(readings.fit(KALMAN.withSeed(7)), "rising", 20).mean(0))
                .isCloseTo(among, withinPercentage(0.01));
    }

    @Test
    void intervalsOfRandomWalksHoldAtEachHorizonAndCountsAreNeverNegative() {
        Random random = new Random(5);
        Readings readings = new Readings(Feature.Type.NUMBER);
        double[][] walks = new double[120][38];
        for (int series = 0; series < walks.length; series++) {
            double level = 6;
            for (int time = 0; time < 38; time++) {
                level = Math.abs(level + 2 * random.nextGaussian());
                walks[series][time] = Math.rint(level);
                if (time < 30) {
                    readings.add("s" + series, time, walks[series][time]);
                }
            }
        }
        ResidentModel model = readings.fit(KALMAN);

        for (int time : new int[] {30, 37}) {
            List<PredictiveDistribution> forecasts = IntStream.range(0, walks.length)
                    .mapToObj(series -> predict(model, "s" + series, time))
                    .toList();
            assertThat(IntStream.range(0, walks.length)
                            .filter(series -> forecasts.get(series).covers(0, 0.8, walks[series][time]))
                            .count())
                    .isBetween(88L, 114L);
            assertThat(forecasts)
                    .allSatisfy(forecast -> assertThat(forecast.lower(0, 0.99)).isNotNegative());
        }
    }
}
