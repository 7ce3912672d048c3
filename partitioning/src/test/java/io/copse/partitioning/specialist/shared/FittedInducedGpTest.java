package io.copse.partitioning.specialist.shared;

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
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

@ParameterizedClass
@ValueSource(strings = {"tucker", "randomised"})
class FittedInducedGpTest {
    @Parameter
    String expert;

    private Settings quick() {
        return TestTable.quickSettings(expert);
    }

    private static TestTable wave(int count, long seed) {
        return TestTable.generate(count, seed, random -> {
            double[] row = random.doubles(3).toArray();
            row[2] = Math.sin(6 * row[1]) + random.nextGaussian() / 5;
            return row;
        });
    }

    @Test
    void sumsOverPartitionsDoNotDependOnThem() {
        TestTable large = wave(10_500, 1);
        Settings settings = quick().withOption(expert.equals("tucker") ? "evaluations" : "steps", "0")
                .withOption("passes", "2");
        List<double[]> shuffled = new ArrayList<>(large.rows());
        Collections.shuffle(shuffled, new Random(1));

        assertThat(new TestTable(shuffled).fit(settings, 777, 2).savedShards().get(0))
                .isEqualTo(
                        large.fit(settings, Integer.MAX_VALUE, 1).savedShards().get(0))
                .hasSizeLessThan(2000);
    }

    @Test
    void intervalsAreHonestAndWidenAwayFromTheRows() {
        ResidentModel model = wave(400, 1).fit(quick());

        Scores scores = wave(2000, 2).score(model);
        assertThat(scores.rmse()).isLessThan(0.22);
        assertThat(scores.coverage()).isBetween(0.92, 0.985);
        assertThat(model.model().importances()[1]).isGreaterThan(0.9);
        assertThat(model.predict(new Points(new double[] {0.5, 50}, 1, 2)).variance(0))
                .isGreaterThan(0.5);
    }

    @Test
    void degenerateTablesGiveFiniteAnswers() {
        for (TestTable table : List.of(
                wave(1, 1),
                wave(3, 1),
                TestTable.generate(120, 1, random -> new double[] {1, 1, random.nextGaussian()}),
                TestTable.generate(120, 1, random -> new double[] {random.nextDouble(), random.nextInt(2), 7}))) {
            PredictiveDistribution answer = table.fit(quick()).predict(new Points(new double[] {0.5, 1}, 1, 2));
            assertThat(answer.mean(0)).isFinite();
            assertThat(answer.variance(0)).isFinite().isPositive();
        }
    }

    @Test
    void aKernelOrTooManyFeaturesAreRefused() {
        assertThatThrownBy(() -> wave(5, 1).fit(quick().withKernel("matern32")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(expert, "--kernel");
        assertThatThrownBy(() -> TestTable.generate(
                                5, 1, random -> random.doubles(1002).toArray())
                        .fit(quick()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("1001", "expert 'tree'");
    }
}
