package io.copse.partitioning.specialist.leg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.series.Readings;
import io.copse.partitioning.series.Readings.Reading;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Feature;
import java.util.Collections;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LegMethodTest {
    private static final Settings LEG = Settings.of("leg");
    private static final Settings SMALL = LEG.withOption("rank", "3");
    private static final Points QUERIES =
            new Points(new double[] {-4, 0, 20.5, 1, 130, 1, 260, 0, Double.NaN, 1, 5, Feature.UNSEEN}, 6, 2);

    private final double[] level = new double[240];
    private final double[] second = new double[level.length];

    /** Label b follows a, in other units and with the other sign, and is missing from time 100 to 159. */
    private Readings pair() {
        Random random = new Random(2);
        Readings readings = new Readings(Feature.Type.NUMBER);
        for (int time = 1; time < level.length; time++) {
            level[time] = 0.9 * level[time - 1] + 0.44 * random.nextGaussian();
            readings.add("a", time, level[time] + 0.1 * random.nextGaussian());
            second[time] = 5000 - 1000 * (level[time] + 0.1 * random.nextGaussian());
            if (time < 100 || time >= 160) {
                readings.add("b", time, second[time]);
            }
        }
        return readings;
    }

    @Test
    void fillsOneLabelsGapFromAnotherWithHonestErrorBars() {
        ResidentModel model = pair().fit(LEG);

        double squares = 0;
        for (int time = 100; time < 160; time++) {
            PredictiveDistribution found = model.predict(new Points(new double[] {time, 1}, 1, 2));
            double error = found.mean()[0] - second[time];
            assertThat(Math.abs(error)).isLessThan(600);
            squares += error * error / found.variance()[0];
        }
        assertThat(squares / 60).isBetween(0.4, 2.5);
        assertThat(model.model().summary().toString()).contains("rank");
    }

    @Test
    void carriesACycleThroughAGapInPhase() {
        Readings readings = new Readings(Feature.Type.NUMBER).add("", 500, 0.2, time -> time / 50 + Math.sin(time / 2));
        readings.rows.removeIf(row -> row.time() > 200 && row.time() < 300);

        double[] mean = readings.fit(LEG.withOption("rank", "4"))
                .predict(Readings.at(245, 248, 251, 254))
                .mean();

        for (int at = 0; at < mean.length; at++) {
            double time = 245 + 3 * at;
            assertThat(mean[at]).isCloseTo(time / 50 + Math.sin(time / 2), within(0.25));
        }
    }

    @Test
    void neitherOrderNorThreadsNorRangesNorBatchMatter() {
        Readings readings = pair();
        PredictiveDistribution whole = readings.fit(SMALL).predict(QUERIES);
        Collections.shuffle(readings.rows, new Random(1));

        assertThat(readings.fit(SMALL, 37, 1).predict(QUERIES))
                .usingRecursiveComparison()
                .isEqualTo(whole);
        ResidentModel ranged = readings.fit(SMALL.withCells(30, 0));
        assertThat(ranged.savedShards()).hasSizeGreaterThan(10);
        for (int query = 0; query < QUERIES.count(); query++) {
            PredictiveDistribution alone = ranged.predict(QUERIES.select(new int[] {query}));
            assertThat(alone.mean()[0]).isCloseTo(whole.mean()[query], within(1e-6));
            assertThat(alone.variance()[0] / whole.variance()[query]).isCloseTo(1, within(1e-6));
        }
    }

    @Test
    void aLightRowCountsLess() {
        Readings readings = new Readings(Feature.Type.NUMBER).add("", 80, 0.1, time -> Math.sin(time / 9));
        readings.rows.add(new Reading("", 40, Double.NaN, 9, 1e-6));

        assertThat(readings.fit(SMALL).predict(Readings.at(40)).mean()[0]).isCloseTo(Math.sin(40.0 / 9), within(0.2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"one row", "constant", "tied", "noiseless"})
    void degenerateSeriesGetUsableAnswers(String kind) {
        Readings readings = new Readings(Feature.Type.NUMBER);
        for (int row = 0; row < (kind.equals("one row") ? 1 : 40); row++) {
            readings.add("", kind.equals("tied") ? 3 : row, kind.equals("constant") ? 7 : row);
        }

        PredictiveDistribution found = readings.fit(LEG).predict(Readings.at(-1e12, 3, 3.5, 1e12, Double.NaN));

        for (int query = 0; query < found.count(); query++) {
            assertThat(found.mean()[query]).isFinite();
            assertThat(found.variance()[query]).isFinite().isGreaterThan(found.latentVariance()[query]);
        }
    }

    @Test
    void refusesWhatItCannotDo() {
        Readings many = new Readings(Feature.Type.NUMBER);
        for (int key = 0; key < 65; key++) {
            many.add("k" + key, 0, key);
        }

        assertThatThrownBy(() -> many.fit(LEG))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("at most 64");
        assertThatThrownBy(() -> pair().fit(LEG.withKernel("matern32"))).hasMessageContaining("learns its kernel");
        assertThatThrownBy(() -> pair().fit(LEG.withOption("rank", "0"))).hasMessageContaining("from 1 to 32");
    }
}
