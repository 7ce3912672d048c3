package io.copse.partitioning.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.TrainingSummary;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.fusion.Fusion;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class LocalExpertsTest {
    private static final TestTable TRAIN = TestTable.surface(3000, 1);
    private static final TestTable TEST = TestTable.surface(1000, 2);
    private static final Settings TREES = Settings.of("tree").withOption("members", "4");

    @ParameterizedTest
    @EnumSource(Fusion.class)
    void everyFusionIsCalibratedAcrossCells(Fusion fusion) {
        ResidentModel model = TRAIN.fit(TREES.withCells(400, 2).withFusion(fusion.toString()));
        TrainingSummary summary = model.model().summary();
        Scores scores = TEST.score(model);
        assertThat(summary.largestCell()).isLessThanOrEqualTo(400);
        assertThat(scores.rmse()).isLessThan(0.135);
        assertThat(scores.coverage()).isBetween(0.91, 0.97);
        assertThat(summary.leaveOneOutRmse() / scores.rmse()).isBetween(0.85, 1.1);
    }

    @Test
    void manyShardsGiveOneModelWhateverTheOrderAndParallelism() {
        Settings tiny = TREES.withCells(1, 8).withOption("members", "1");
        List<double[]> reversed = new ArrayList<>(TRAIN.rows());
        Collections.reverse(reversed);
        ResidentModel model = TRAIN.fit(tiny, 3000, 1);
        assertThat(model.savedShards()).hasSize(3);
        assertThat(new TestTable(reversed).fit(tiny, 250, 4).savedShards())
                .containsExactlyElementsOf(model.savedShards());
        assertThat(TEST.score(model).rmse()).isLessThan(0.16);
    }

    @Test
    void cellsAreCutOnTheFeatureThatMatters() {
        TestTable table = TestTable.generate(4000, 1, random -> {
            double[] row = random.doubles(9).toArray();
            row[8] = Math.sin(40 * row[5]) + 0.1 * random.nextGaussian();
            return row;
        });
        LocalHead head = (LocalHead) table.fit(TREES.withCells(2, 1).withOption("members", "1"))
                .model()
                .head();
        assertThat(head.shardTree().dimensions()).containsOnly(5);
    }

    @Test
    void calibrationMendsAnOverconfidentFusion() {
        Settings committee = Settings.of("tree").withFusion("rbcm");
        TestTable train = TestTable.generate(1500, 1, LocalExpertsTest::noisierToTheRight);
        TestTable test = TestTable.generate(1500, 2, LocalExpertsTest::noisierToTheRight);
        assertThat(test.score(train.fit(committee)).nll())
                .isLessThan(
                        test.score(train.fit(committee.withCalibrate(false))).nll());
    }

    @ParameterizedTest
    @ValueSource(ints = {60, 150})
    void fewRowsOfManyFeaturesStillGetHonestIntervals(int rows) {
        Function<SplittableRandom, double[]> row = random -> {
            double[] values = random.doubles(31).toArray();
            values[30] = Math.sin(4 * values[0]) + 0.4 * random.nextGaussian();
            return values;
        };
        // One small table's coverage is itself noisy, so it is the mean over tables that must be right.
        double coverage = IntStream.range(0, 12)
                .mapToDouble(seed -> TestTable.generate(500, 100 + seed, row)
                        .score(TestTable.generate(rows, seed, row).fit(TREES))
                        .coverage())
                .average()
                .orElseThrow();
        assertThat(coverage).isBetween(0.935, 0.975);
    }

    @Test
    void aCellThatCannotFitIsRefusedBeforeTraining() {
        assertThatThrownBy(() -> TRAIN.fit(TREES, 3000, 1_000_000))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("maxExpertRows");
    }

    private static double[] noisierToTheRight(SplittableRandom random) {
        double x = random.nextDouble();
        return new double[] {x, random.nextDouble(), Math.sin(9 * x) + x * x * random.nextGaussian()};
    }
}
