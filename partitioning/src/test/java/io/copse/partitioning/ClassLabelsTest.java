package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.ClassDistribution;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ClassLabelsTest {
    private static final TestTable TEST = TestTable.classes(1000, 2);

    private static ResidentModel fit(TestTable table, Settings settings, int rowsPerBlock) {
        return table.fit(table.classColumns(), settings, rowsPerBlock, 2);
    }

    static List<String> experts() {
        return Methods.namesForClasses();
    }

    @ParameterizedTest
    @MethodSource("experts")
    void probabilitiesAreSharpAndTheSummaryKnowsHowSharp(String expert) {
        ResidentModel model = fit(TestTable.classes(600, 1), Settings.of(expert), 600);
        double logLoss = TEST.score(model).nll();
        // Guessing loses 1.1, and the true probabilities about 0.16.
        assertThat(logLoss).isLessThan(0.36);
        // Held-out rows are predicted from fewer rows, so the summary may err on the gloomy side.
        assertThat(model.model().summary().leaveOneOutNll()).isBetween(logLoss - 0.04, logLoss + 0.12);
        assertThat(Arrays.asList(((ClassDistribution) model.predict(TEST.points())).probabilities()))
                .allSatisfy(row -> assertThat(Arrays.stream(row).sum()).isCloseTo(1, within(1e-12)));
    }

    @Test
    @Tag("cluster") // Slow, so it runs with the cluster tests.
    void allClassesShareTheShardsOfALargeTable() {
        Settings sharded = Settings.of("tree").withCells(2, 0).withOption("members", "2");
        TestTable table = TestTable.classes(5200, 1);
        ResidentModel model = fit(table, sharded, 5200);
        assertThat(model.savedShards()).hasSizeGreaterThan(1);
        assertThat(TEST.score(model).nll()).isLessThan(0.5);
        assertThat(fit(table, sharded, 333).savedShards()).containsExactlyElementsOf(model.savedShards());
    }

    @Test
    void theModelIsLessSureAwayFromTheRows() {
        ResidentModel model = fit(
                new TestTable(TestTable.classes(900, 1).rows().stream()
                        .filter(row -> Math.abs(row[0] - 0.5) > 0.2)
                        .toList()),
                Settings.of("auto"),
                900);
        double among = Arrays.stream(model.predict(TEST.points()).latentVariance())
                .sorted()
                .toArray()[300];
        ClassDistribution away = (ClassDistribution) model.predict(new Points(new double[] {0.5, 0.5, 4, 0.5}, 2, 2));
        assertThat(away.latentVariance(0)).isGreaterThan(20 * among);
        // Far outside, the doubt is the most that such probabilities allow.
        assertThat(away.latentVariance(1))
                .isCloseTo(
                        Arrays.stream(away.probabilities()[1])
                                .map(chance -> chance * (1 - chance))
                                .average()
                                .orElseThrow(),
                        withinPercentage(1));
    }

    @Test
    void aClassOfOneRowIsNamedAndUnlikely() {
        TestTable table = TestTable.classes(200, 1);
        table.rows().get(0)[2] = 10;
        ResidentModel model = fit(table, Settings.of("auto"), 200);
        assertThat(model.model().classes()).containsExactly("0", "1", "2", "10");
        assertThat(model.model().summary().warnings()).anyMatch(warning -> warning.contains("'10'"));
        assertThat(Arrays.stream(((ClassDistribution) model.predict(TEST.points())).probabilities())
                        .mapToDouble(row -> row[3])
                        .average()
                        .orElseThrow())
                .isBetween(1e-4, 0.03);
    }

    @Test
    void twoRowsAreEnough() {
        TestTable table = new TestTable(List.of(new double[] {0, 0}, new double[] {1, 1}));
        assertThat(Arrays.stream(fit(table, Settings.of("auto"), 2)
                        .predict(table.points())
                        .mean()))
                .allMatch(probability -> probability > 0.01 && probability < 0.99);
    }

    @Test
    void whatCannotBeClassifiedIsRefused() {
        assertThatThrownBy(() -> fit(
                        TestTable.generate(30, 1, random -> new double[] {random.nextDouble(), 7}),
                        Settings.of("auto"),
                        8))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("'y'", "only one class, '7'");
        assertThatThrownBy(() -> fit(TestTable.surface(3000, 1), Settings.of("auto"), 80))
                .hasMessageContainingAll("'y'", "more than 100 classes");
        assertThatThrownBy(() -> fit(TEST, Settings.of("forest"), 80))
                .hasMessageContainingAll("'forest'", "auto, tree");
        assertThatThrownBy(() -> fit(TEST, Settings.of("auto").withLikelihood("gamma"), 80))
                .hasMessageContaining("no likelihood");
    }
}
