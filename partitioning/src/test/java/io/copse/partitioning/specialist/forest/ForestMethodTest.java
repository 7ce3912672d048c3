package io.copse.partitioning.specialist.forest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class ForestMethodTest {
    private static final Settings QUICK = Settings.of("forest").withOption("sweeps", "60");

    /** A jump along the first of four features, one of whose rows is a million times further out than the rest. */
    private static TestTable jump(int count, long seed) {
        TestTable table = TestTable.generate(count, seed, random -> {
            double[] row = random.doubles(5).toArray();
            row[4] = (row[0] > 0.4 ? 2 : 0) + 0.3 * random.nextGaussian();
            return row;
        });
        table.rows().get(0)[0] = 1e6;
        table.rows().get(0)[4] = 2;
        return table;
    }

    @Test
    void theDefaultsFindAJumpWithIntervalsThatCoverNewRows() {
        ResidentModel model = jump(200, 1).fit(Settings.of("forest"));
        Scores scores = jump(2000, 2).score(model);
        assertThat(scores.rmse()).isLessThan(0.38);
        assertThat(scores.coverage()).isBetween(0.93, 0.99);
        assertThat(model.model().importances()[0]).isGreaterThan(0.6);
    }

    @Test
    void calibrationNeverNarrowsTheIntervals() {
        TestTable table = TestTable.generate(100, 1, random -> {
            double x = random.nextInt(2);
            return new double[] {x, x};
        });
        assertThat(table.fit(QUICK).predict(table.points()))
                .usingRecursiveComparison()
                .isEqualTo(table.fit(QUICK.withCalibrate(false)).predict(table.points()));
    }

    @Test
    void categoriesAreCutIntoSetsAndANewLevelIsUncertain() {
        Columns columns = new Columns(List.of(Feature.category("kind"), Feature.number("x")), "y", "", false);
        BlockBuilder block = new BlockBuilder(columns);
        SplittableRandom random = new SplittableRandom(1);
        for (int row = 0; row < 400; row++) {
            int level = random.nextInt(9);
            double x = random.nextBoolean() ? 1 : -1;
            block.setCategory(0, level == 8 ? null : "level " + level);
            block.setNumber(1, x);
            // Every level has the same mean label, so that only its identity helps.
            block.endRow((level % 2 == 0 ? x : -x) + 0.1 * random.nextGaussian(), 1);
        }
        LocalEngine engine = new LocalEngine(1);
        ResidentModel model = new Trainer(QUICK)
                .train(columns, engine.distribute(List.of(block.build())), engine)
                .collect();
        PredictiveDistribution found =
                model.predict(new Points(new double[] {2, 1, 3, 1, Double.NaN, 1, Feature.UNSEEN, 1}, 4, 2));
        assertThat(found.mean()).startsWith(new double[] {1, -1, 1}, within(0.15));
        assertThat(found.variance()[3]).isGreaterThan(10 * found.variance()[0]);
    }

    @Test
    void aLargeTableIsRefusedWithTheNameOfAnExpertThatFits() {
        assertThatThrownBy(() -> TestTable.surface(10_001, 1).fit(QUICK))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("10,001 rows", "expert 'auto'");
    }

    @Test
    void optionsThatCannotWorkAreRefused() {
        TestTable table = TestTable.surface(10, 1);
        assertThatThrownBy(() -> table.fit(QUICK.withOption("draws", "31")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'draws'", "1 to 30");
        assertThatThrownBy(() -> table.fit(QUICK.withOption("trees", "500")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("too large");
    }
}
