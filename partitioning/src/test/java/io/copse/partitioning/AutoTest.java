package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class AutoTest {
    private static final Settings AUTO = Settings.of(Methods.DEFAULT);

    private static double[] steps(SplittableRandom random) {
        double[] row = random.doubles(5).toArray();
        row[4] = 0.05 * random.nextGaussian();
        for (int feature = 0; feature < 4; feature++) {
            row[4] += row[feature] > 0.5 ? 1 : 0;
        }
        return row;
    }

    private static double maternWeight(TestTable table) {
        String blend = table.fit(AUTO).model().summary().choices().get("blend");
        assertThat(blend).matches("matern \\d\\.\\d\\d, tree \\d\\.\\d\\d, boosted (\\d\\.\\d\\d|skipped)");
        return Double.parseDouble(blend.substring(blend.indexOf(' '), blend.indexOf(',')));
    }

    @Test
    void theBlendFollowsTheFamilyThatSuitsTheData() {
        assertThat(maternWeight(TestTable.surface(400, 1))).isGreaterThan(0.7);
        assertThat(maternWeight(TestTable.generate(400, 1, AutoTest::steps))).isLessThan(0.4);
    }

    @Test
    void aFamilyThatNeedsCloseRowsIsKept() {
        TestTable ripples = TestTable.generate(20_000, 1, random -> {
            double x = random.nextDouble();
            double y = random.nextDouble();
            return new double[] {x, y, Math.floor(4 * x) + 0.3 * Math.sin(90 * x) * Math.sin(90 * y)};
        });
        assertThat(maternWeight(ripples)).isGreaterThan(0.2);
    }

    @Test
    void aUselessFamilyIsNotTrained() {
        TestTable table = TestTable.generate(9000, 1, random -> {
            double[] row = random.doubles(4).toArray();
            row[3] = Math.sin(3 * row[0] + 2 * row[1] - row[2]) + 0.001 * random.nextGaussian();
            return row;
        });
        assertThat(table.fit(AUTO.withCells(64, 2)).model().summary().choices())
                .containsEntry("blend", "matern 1.00, tree skipped, boosted skipped");
    }
}
