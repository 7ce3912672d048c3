package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TrainerTest {
    private static final Settings MATERN = Settings.of("matern");

    private static TestTable noisy(int count, long seed) {
        return TestTable.generate(count, seed, random -> {
            double x = random.nextGaussian();
            return new double[] {x, random.nextGaussian(), 10 + 2 * x + random.nextGaussian()};
        });
    }

    private static TestTable times(TestTable table, double... factors) {
        return new TestTable(table.rows().stream()
                .map(row -> Vectors.of(row.length, at -> row[at] * factors[at]))
                .toList());
    }

    private static void assertBelievable(ResidentModel model, TestTable fresh) {
        Scores scores = fresh.score(model);
        assertThat(model.model().summary().leaveOneOutRmse()).isCloseTo(scores.rmse(), withinPercentage(20));
        assertThat(scores.coverage()).isBetween(0.9, 0.99);
    }

    @ParameterizedTest
    @CsvSource({"tree, 150", "tree, 2000", "matern, 150", "matern, 2000", "forest, 150"})
    void copiesAreLeftOutTogether(String expert, int count) {
        List<double[]> once = noisy(count, 1).rows();
        TestTable twice =
                new TestTable(Stream.concat(once.stream(), once.stream()).toList());
        assertBelievable(twice.fit(TestTable.quickSettings(expert)), noisy(1000, 2));
    }

    private static ResidentModel fitGrouped(String expert, int subjects, int readings) {
        TestTable table = noisy(subjects, 3);
        Columns columns = table.columns().groupedBy("subject");
        BlockBuilder block = new BlockBuilder(columns);
        SplittableRandom random = new SplittableRandom(4);
        for (int reading = 0; reading < subjects * readings; reading++) {
            double[] row = table.rows().get(reading % subjects);
            block.add(new Object[] {row[0], row[1], row[2] + 0.1 * random.nextGaussian(), "s" + reading % subjects});
        }
        LocalEngine engine = new LocalEngine(2);
        return new Trainer(TestTable.quickSettings(expert))
                .train(columns, engine.distribute(List.of(block.build())), engine)
                .collect();
    }

    @ParameterizedTest
    @CsvSource({"auto, 200, 4", "additive, 200, 4", "tree, 700, 8"})
    void groupsGiveScoresThatHoldForNewSubjects(String expert, int subjects, int readings) {
        assertBelievable(fitGrouped(expert, subjects, readings), noisy(1000, 5));
    }

    @Test
    void oneGroupIsWarnedOfAndAFieldRefusesGroups() {
        assertThat(fitGrouped("tree", 1, 20).model().summary().warnings())
                .anyMatch(text -> text.contains("too few groups"));
        assertThatThrownBy(() -> fitGrouped("lattice", 5, 2)).hasMessageContaining("cannot hold out groups");
    }

    @Test
    void aTypoIsLeftOutAndNamed() {
        TestTable table = noisy(400, 6);
        System.arraycopy(new double[] {0.5, -1, 1100}, 0, table.rows().get(7), 0, 3);
        ResidentModel model = table.fit(MATERN);
        assertThat(model.model().summary().warnings()).anyMatch(text -> text.contains("y = 1100 at x0 = 0.5, x1 = -1"));
        assertThat(noisy(1000, 7).score(model).rmse()).isLessThan(1.1);
    }

    @Test
    void hugeLabelsThatAFeatureExplainsStay() {
        TestTable table = noisy(1000, 8);
        table.rows().stream()
                .sorted(Comparator.comparingDouble(row -> -row[1]))
                .limit(5)
                .forEach(row -> row[2] += 1000);
        assertThat(table.fit(Settings.of("tree")).model().summary().warnings())
                .noneMatch(text -> text.contains("Left out"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"matern", "tree", "auto"})
    void unitsDoNotMoveASmallTablesPredictions(String expert) {
        TestTable table = TestTable.surface(100, 9);
        TestTable queries = TestTable.surface(50, 10);
        PredictiveDistribution plain = table.fit(Settings.of(expert)).predict(queries.points());
        PredictiveDistribution scaled = times(table, 2.54, 0.001, 7)
                .fit(Settings.of(expert))
                .predict(times(queries, 2.54, 0.001, 7).points());
        for (int row = 0; row < 50; row++) {
            assertThat(scaled.mean(row) / 7)
                    .isCloseTo(plain.mean(row), within(0.02 * Math.sqrt(plain.variance()[row])));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "matern", "additive", "hierarchical"})
    void aConstantColumnHasNoImportance(String expert) {
        Model model = times(noisy(60, 11), 1, 0, 1).fit(Settings.of(expert)).model();
        assertThat(model.importances()).containsExactly(1, 0);
        assertThat(model.summary().choices()).containsEntry("constant columns", "x1");
    }

    @Test
    void rangeWidensByImportanceAndOnlyWhereTheKernelCannot() {
        TestTable table = noisy(400, 12);
        double[] variances = table.fit(Settings.of("tree"))
                .predict(new Points(new double[] {0, 0, 50, 0, 0, 50}, 3, 2))
                .variance();
        assertThat(variances[1]).isGreaterThan(4 * variances[0]);
        assertThat(variances[2]).isLessThan(variances[1] / 2);
        assertThat(table.fit(Settings.of("tree").withCalibrate(false))
                        .model()
                        .novelty()
                        .farVariance())
                .isZero();
        assertThat(table.fit(MATERN).model().novelty().farVariance()).isZero();
    }
}
