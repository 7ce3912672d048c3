package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import org.junit.jupiter.api.Test;

class LargeTablesTest {
    private static TestTable steps(int rows, long seed, double noise) {
        return TestTable.generate(rows, seed, random -> {
            double[] row = random.doubles(5).toArray();
            row[4] = noise * random.nextGaussian();
            for (int step = 0; step < 4; step++) {
                row[4] += row[step] > 0.2 + step / 7.0
                                && row[(step + 1) % 4] > 0.45
                                && row[(step + 2) % 4] < 0.8 - step / 9.0
                        ? 0.6
                        : 0;
            }
            return row;
        });
    }

    @Test
    void moreRowsMakeABetterModelWithoutLocalExpertsOnThemAll() {
        TestTable truth = steps(2000, 2, 0);
        double fewer =
                truth.score(steps(70_000, 1, 1).fit(Settings.of("boosted"))).rmse();
        ResidentModel model = steps(520_000, 1, 1).fit(Settings.of("auto").withCells(64, 2), 50_000, 2);
        assertThat(truth.score(model).rmse()).isLessThan(0.8 * fewer);
        assertThat(model.model().summary().choices().get("local experts")).startsWith("on 16,384 rows");
        assertThat(model.model().summary().warnings()).isEmpty();
        assertThat(steps(2000, 3, 1).score(model).coverage()).isBetween(0.935, 0.965);
    }

    @Test
    void runningOutOfStagesIsAWarning() {
        assertThat(TestTable.surface(70_000, 1)
                        .fit(Settings.of("boosted").withOption("stages", "8"))
                        .model()
                        .summary()
                        .warnings())
                .singleElement()
                .asString()
                .contains("limit of 8 stages", "'stages'");
    }

    @Test
    void aClassifiersShardsAreNoLargerForItsManyClasses() {
        Settings quick = Settings.of("tree").withOption("members", "1");
        TestTable table = TestTable.generate(40_000, 1, random -> {
            double x = random.nextDouble();
            return new double[] {x, Math.floor(8 * x)};
        });
        assertThat(table.fit(quick).savedShards()).hasSize(1);
        assertThat(table.fit(table.classColumns(), quick, 40_000, 2).savedShards())
                .hasSizeGreaterThanOrEqualTo(3);
    }
}
