package io.copse.partitioning.specialist.exactmatern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.Objects;
import org.junit.jupiter.api.Test;

class ExactMaternFamilyTest {
    private static final Settings SETTINGS = Settings.of("exact-matern").withKernel("matern12");

    private static TestTable slope(int count, long seed) {
        return TestTable.generate(count, seed, random -> {
            double east = 1000 * random.nextDouble();
            double north = 400 * random.nextDouble();
            double waves = Math.sin(east / 40) * Math.cos(north / 30);
            return new double[] {east, north, 50 + 0.02 * east - 0.05 * north + waves + 0.2 * random.nextGaussian()};
        });
    }

    private static String[] noted(ResidentModel model, String topic) {
        return Objects.requireNonNull(model.model().summary().choices().get(topic))
                .split(", ", -1);
    }

    @Test
    void reportsTheTrendAndFollowsItBeyondTheRows() {
        ResidentModel model = slope(400, 1).fit(SETTINGS.withOption("lengths", "shared"));
        assertThat(Double.parseDouble(noted(model, "trend slopes")[0])).isCloseTo(0.02, within(0.002));
        assertThat(Double.parseDouble(noted(model, "trend slopes")[1])).isCloseTo(-0.05, within(0.005));
        assertThat(noted(model, "length scales")[0]).isEqualTo(noted(model, "length scales")[1]);
        assertThat(model.predict(new Points(new double[] {2000, 200}, 1, 2)).mean()[0])
                .isCloseTo(80, within(3.0));
    }

    @Test
    void exactVariancesAreNoLargerAndMeansAreTheSame() {
        Settings plain = SETTINGS.withCalibrate(false).withCells(200, 0);
        Points queries = slope(30, 2).points();
        PredictiveDistribution nearest = slope(400, 1).fit(plain).predict(queries);
        PredictiveDistribution exact =
                slope(400, 1).fit(plain.withOption("variance", "exact")).predict(queries);
        assertThat(exact.mean()).isEqualTo(nearest.mean());
        assertThat(exact.variance()).isNotEqualTo(nearest.variance());
        for (int query = 0; query < queries.count(); query++) {
            assertThat(nearest.variance()[query] / exact.variance()[query]).isBetween(1 - 1e-6, 1.2);
        }
    }

    @Test
    void refusesAKernelThatDoesNotDecompose() {
        for (String kernel : new String[] {"rbf", "matern12 + matern32", "matern32(feature=0)"}) {
            assertThatThrownBy(() -> slope(20, 1).fit(SETTINGS.withKernel(kernel)))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll(kernel, "set expert to matern");
        }
    }
}
