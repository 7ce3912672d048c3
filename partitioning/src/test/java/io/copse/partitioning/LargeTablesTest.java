package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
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

    /** Each of 1,024 boxes has an effect of its own, as each day of the year has its weather. */
    @Test
    void manyWeakInteractionsAreLearnedByFullTrees() {
        double[] effects = new SplittableRandom(5).doubles(1024, -1, 1).toArray();
        BiFunction<Integer, Double, TestTable> boxes = (rows, noise) -> TestTable.generate(rows, rows, random -> {
            double[] row = random.ints(3, 0, 32).asDoubleStream().toArray();
            row[2] = effects[(int) (row[0] + 32 * row[1])] + noise * random.nextGaussian();
            return row;
        });

        TestTable table = boxes.apply(70_000, 0.5);
        TestTable truth = boxes.apply(2000, 0.0);
        Settings brief = Settings.of("boosted").withOption("stages", "1200");

        assertThat(truth.score(table.fit(brief)).rmse())
                .isLessThan(0.6
                        * truth.score(table.fit(brief.withOption("depth", "3"))).rmse());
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
