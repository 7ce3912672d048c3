package io.copse.partitioning.specialist.multiscale;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MultiscaleMethodTest {
    /** The search on the driver is cut short, so that what is learned comes from the passes over all rows. */
    private static final Settings SMALL = Settings.of("multiscale")
            .withOption("basis", "6")
            .withOption("evaluations", "4")
            .withOption("passes", "25");

    private static final TestTable LARGE = TestTable.surface(20_000, 1);
    private static final TestTable TEST = TestTable.surface(1000, 2);

    @Test
    void passesOverAllRowsImproveTheModelWhateverThePartitions() {
        ResidentModel model = LARGE.fit(SMALL, Integer.MAX_VALUE, 1);
        assertThat(TEST.score(model).nll())
                .isLessThan(
                        TEST.score(LARGE.fit(SMALL.withOption("passes", "0"))).nll() - 0.1);

        List<double[]> shuffled = new ArrayList<>(LARGE.rows());
        Collections.shuffle(shuffled, new Random(1));
        assertThat(new TestTable(shuffled).fit(SMALL, 777, 3).savedShards().get(0))
                .isEqualTo(model.savedShards().get(0));
    }

    @Test
    void theModelDoesNotGrowWithTheRows() {
        assertThat(LARGE.fit(SMALL.withOption("passes", "0")).savedShards().get(0))
                .hasSameSizeAs(TestTable.surface(50, 1).fit(SMALL).savedShards().get(0))
                .hasSizeLessThan(1000);
    }

    @Test
    void theDefaultsDoNotOverfitASmallTableWithIdleFeatures() {
        TestTable train = noisyLine(300, 1);
        ResidentModel model = train.fit(Settings.of("multiscale"));
        Scores scores = noisyLine(2000, 2).score(model);
        assertThat(scores.rmse()).isLessThan(0.56);
        assertThat(scores.coverage()).isBetween(0.92, 0.99);
        assertThat(model.model().importances()[2]).isGreaterThan(0.8);
    }

    private static TestTable noisyLine(int count, long seed) {
        return TestTable.generate(count, seed, random -> {
            double[] row = random.doubles(9).toArray();
            row[8] = 3 * row[2] + 0.5 * random.nextGaussian();
            return row;
        });
    }

    @Test
    void aKernelThatDoesNotApplyIsReported() {
        ResidentModel model = TestTable.surface(50, 1).fit(SMALL.withKernel("matern32"));
        assertThat(model.model().summary().warnings())
                .singleElement()
                .asString()
                .contains("ignores 'matern32'");
    }

    @Test
    void tooManyFeaturesAreRefusedWithTheNameOfAnExpertThatFits() {
        TestTable wide = TestTable.generate(5, 1, random -> random.doubles(1002).toArray());
        assertThatThrownBy(() -> wide.fit(SMALL))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("1001", "expert 'tree'");
    }
}
