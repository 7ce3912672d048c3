package io.copse.partitioning.specialist.compact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CompactFamilyTest {
    private static final Settings SETTINGS =
            Settings.of("compact").withCells(150, 0).withOption("inducing", "9");

    /** Ripples on a slope. The rows thin out along x, so that some cells learn kernels of their own. */
    private static TestTable ripples(int count, long seed) {
        return TestTable.generate(count, seed, random -> {
            double x = Math.pow(random.nextDouble(), 2);
            double z = random.nextDouble();
            return new double[] {x, z, 2 * z + Math.sin(18 * x) * Math.cos(14 * z) + 0.1 * random.nextGaussian()};
        });
    }

    @Test
    void learnsShortAndLongRangesInCellsOfAnyDensity() {
        Scores scores = ripples(500, 2).score(ripples(900, 1).fit(SETTINGS));
        assertThat(scores.rmse()).isLessThan(0.22);
        assertThat(scores.coverage()).isBetween(0.9, 0.99);
    }

    @Test
    void aToleranceBoundsTheRelativeErrorOfEveryVariance() {
        TestTable train = ripples(600, 1);
        Settings plain = SETTINGS.withCalibrate(false);
        ResidentModel model = train.fit(plain.withOption("tolerance", "0.05"));
        assertThat(model.model().summary().choices().get("variances")).startsWith("tree");
        PredictiveDistribution bounded = model.predict(ripples(500, 2).points());
        PredictiveDistribution exact = train.fit(plain).predict(ripples(500, 2).points());
        double worst = IntStream.range(0, exact.count())
                .mapToDouble(row -> Math.abs(bounded.variance()[row] / exact.variance()[row] - 1))
                .max()
                .orElseThrow();
        assertThat(worst).isBetween(1e-6, 0.05);
    }

    @Test
    void refusesAKernelAndANegativeTolerance() {
        TestTable table = ripples(20, 1);
        assertThatThrownBy(() -> table.fit(SETTINGS.withKernel("rbf")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("set expert to matern");
        assertThatThrownBy(() -> table.fit(SETTINGS.withOption("tolerance", "-1")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("'tolerance' is '-1'");
    }

    @Test
    void intervalsHoldInTheWideGapsOfARoughField() {
        // Waves of every length, whose amplitudes are those of a random walk.
        double[] waves = new SplittableRandom(1).doubles(3 * 60).toArray();
        TestTable field = TestTable.generate(2000, 1, random -> {
            double x = random.nextDouble();
            double z = random.nextDouble();
            double sum = 0.02 * random.nextGaussian();
            for (int at = 0; at < waves.length; at += 3) {
                double frequency = 2 * Math.pow(40, waves[at]);
                double angle = 2 * Math.PI * waves[at + 1];
                sum += Math.cos(frequency * (x * Math.cos(angle) + z * Math.sin(angle)) + 7 * waves[at + 2])
                        / Math.sqrt(frequency);
            }
            return new double[] {x, z, sum};
        });
        Map<Boolean, List<double[]>> inGap = field.rows().stream()
                .collect(Collectors.partitioningBy(row -> (int) (4 * row[0]) % 2 == 1 && (int) (4 * row[1]) % 2 == 1));
        Scores scores = new TestTable(inGap.getOrDefault(true, List.of()))
                .score(new TestTable(inGap.getOrDefault(false, List.of())).fit(SETTINGS));

        assertThat(scores.coverage()).isBetween(0.85, 0.995);
    }
}
