package io.copse.partitioning.specialist.doublysparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.series.Readings;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.distribution.PoissonDistribution;
import org.junit.jupiter.api.Test;

class DoublySparseMethodTest {
    private static final Settings SPARSE = Settings.of("doubly-sparse").withOption("knots", "60");
    private static final Columns IN_TIME = MethodCase.columns(MethodCase.time());
    private static final Columns EXPOSED =
            MethodCase.columns(MethodCase.time(), Feature.of("hours", Feature.Type.NUMBER, Feature.Role.EXPOSURE));

    private static TestTable counts(int rows) {
        return TestTable.generate(rows, 1, random -> {
            double time = random.nextDouble(10);
            double hours = random.nextDouble(0.5, 4);
            return new double[] {
                time,
                hours,
                new PoissonDistribution(hours * Math.exp(Math.sin(time)))
                        .inverseCumulativeProbability(random.nextDouble())
            };
        });
    }

    @Test
    void anExposureMakesTheDefaultCountAndScalesItsRate() {
        ResidentModel model = counts(1500).fit(EXPOSED, Settings.of("auto"), 500, 2);
        PredictiveDistribution predicted =
                model.predict(new Points(new double[] {1.57, 10, 1.57, Double.NaN, 4.71, 1}, 3, 2));

        assertThat(model.model().summary().expert()).isEqualTo("doubly-sparse");
        assertThat(predicted.mean(0))
                .isCloseTo(10 * Math.E, withinPercentage(12))
                .isCloseTo(10 * predicted.mean(1), within(1e-9));
        assertThat(predicted.lower(2, 0.95)).isZero();
    }

    @Test
    void theModelDoesNotGrowWithTheRows() {
        Settings settings = SPARSE.withKernel("matern32").withLikelihood("poisson");
        assertThat(counts(10_000).fit(EXPOSED, settings, 3000, 2).savedShards().get(0))
                .hasSameSizeAs(counts(1000)
                        .fit(EXPOSED, settings, 3000, 2)
                        .savedShards()
                        .get(0));
    }

    @Test
    void studentsTIgnoresWildRows() {
        TestTable table = TestTable.generate(400, 1, random -> {
            double time = random.nextDouble(10);
            return new double[] {time, Math.sin(time) + 0.1 * random.nextGaussian() + (random.nextInt(15) == 0 ? 8 : 0)
            };
        });
        assertThat(table.fit(IN_TIME, SPARSE.withLikelihood("student-t"), 400, 2)
                        .predict(Readings.at(2, 5, 8))
                        .mean())
                .containsExactly(new double[] {Math.sin(2), Math.sin(5), Math.sin(8)}, within(0.1));
    }

    @Test
    void yesOrNoIsASumOfCurvesAndLevels() {
        TestTable table = TestTable.generate(2000, 1, random -> {
            double[] row = {random.nextDouble(6), random.nextInt(3), 0};
            row[2] = random.nextDouble() < 1 / (1 + Math.exp(-2 * Math.sin(row[0]) + (row[1] == 1 ? 2 : 0))) ? 1 : 0;
            return row;
        });
        ResidentModel model =
                table.fit(MethodCase.columns(Feature.number("dose"), Feature.category("ward")), SPARSE, 700, 2);

        assertThat(model.model().summary().choices()).containsEntry("likelihood", "bernoulli");
        assertThat(model.predict(new Points(new double[] {1.57, 0, 1.57, 1, 4.71, 2}, 3, 2))
                        .mean())
                .containsExactly(new double[] {0.88, 0.5, 0.12}, within(0.08));
    }

    @Test
    void aSecondLayerFollowsAChirpBetter() {
        DoubleUnaryOperator chirp = time -> Math.sin(25 * time * time * time);
        SplittableRandom random = new SplittableRandom(1);
        TestTable table = MethodCase.numbered(300, row ->
                new double[] {row / 300.0, chirp.applyAsDouble(row / 300.0) + 0.2 * random.nextGaussian()});
        TestTable truth = MethodCase.numbered(300, row -> new double[] {row / 300.0, chirp.applyAsDouble(row / 300.0)});

        assertThat(truth.score(table.fit(IN_TIME, SPARSE.withOption("layers", "2"), 300, 2))
                        .rmse())
                .isLessThan(0.9
                        * truth.score(table.fit(IN_TIME, SPARSE.withKernel("matern52"), 300, 2))
                                .rmse());
    }

    @Test
    void refusesWhatIsNoCountOrNoExposure() {
        assertThatThrownBy(() -> TestTable.surface(50, 1).fit(EXPOSED, SPARSE, 50, 1))
                .hasMessageContaining("whole numbers from 0");
        assertThatThrownBy(() -> MethodCase.numbered(9, row -> new double[] {row, row, 1})
                        .fit(EXPOSED, SPARSE, 50, 1))
                .hasMessageContainingAll("'hours'", "above zero");
        assertThatThrownBy(() -> counts(50).fit(EXPOSED, Settings.of("kalman"), 50, 1))
                .hasMessageContainingAll("no use for an exposure", "'hours'");
        assertThatThrownBy(() -> counts(50).fit(EXPOSED, SPARSE.withLikelihood("gamma"), 50, 1))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'gamma'");
    }
}
