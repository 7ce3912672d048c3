package io.copse.partitioning.specialist.suggest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Posterior;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.shared.acquisition.Surrogate;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.scorer.Scorer;
import io.copse.scorer.Search;
import io.copse.scorer.Suggestion;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.Test;

class SuggesterTest {
    /** A continuous number far from zero, a whole one and a category. The label peaks at 103, 2 and "1". */
    private static final TestTable TABLE = TestTable.generate(45, 1, random -> {
        double x = 100 + 10 * random.nextDouble();
        int depth = random.nextInt(5);
        int kind = random.nextInt(3);
        return new double[] {
            x,
            depth,
            kind,
            (kind == 1 ? 2 : 0) - Math.pow(x - 103, 2) / 12 - Math.abs(depth - 2) + random.nextGaussian() / 10
        };
    });

    private static final Columns COLUMNS = new Columns(
            List.of(Feature.number("x"), Feature.number("depth"), Feature.category("kind")), "y", "", false);
    private static final ResidentModel AUTO = TABLE.fit(COLUMNS, Settings.of("auto"), 100, 1);
    private static final ResidentModel FOREST = TABLE.fit(COLUMNS, TestTable.quickSettings("forest"), 100, 1);

    private static List<Map<String, Object>> suggest(ResidentModel model, int count, Search search) {
        return new Scorer(model.model(), model::shard)
                .suggest(count, search).stream().map(Suggestion::row).toList();
    }

    private static Surrogate surrogateOf(ResidentModel model) {
        return new Suggester(model.model(), model::shard, List.of(), List.of()).surrogate();
    }

    @Test
    void withoutExplorationATinyDomainComesInTheOrderOfItsPredictions() {
        for (ResidentModel model : List.of(AUTO, FOREST)) {
            List<Suggestion> all = new Scorer(model.model(), model::shard)
                    .suggest(40, Search.minimise().choices("x", 102, 108.5).exploration(0));

            assertThat(all.stream().map(Suggestion::row)).hasSize(2 * 5 * 3).doesNotHaveDuplicates();
            assertThat(all.stream()
                            .mapToDouble(
                                    found -> Math.rint(1e6 * found.prediction().mean()))
                            .toArray())
                    .isSorted();
        }
    }

    @Test
    void theFirstRowHasTheBestBoundOfATinyDomain() {
        Points all = new Points(
                IntStream.range(0, 15)
                        .boxed()
                        .flatMapToDouble(at -> DoubleStream.of(105, at % 5, at % 3))
                        .toArray(),
                15,
                3);
        List<LatentEstimate> families = AUTO.shard(0).estimate(all);
        double[] means = AUTO.model().calibration().apply(families).mean();
        int best = Indices.ascending(Vectors.of(
                15, at -> -means[at] - 30 * Math.sqrt(families.get(0).variance()[at])))[0];

        assertThat(suggest(AUTO, 1, Search.maximise().choices("x", 105).exploration(30)))
                .containsExactly(Map.of("x", 105L, "depth", (long) (best % 5), "kind", String.valueOf(best % 3)));
    }

    @Test
    void rowsAreNearThePeakWithinTheLimitsApartAndRepeatable() {
        for (ResidentModel model : List.of(AUTO, FOREST)) {
            Search search = Search.maximise()
                    .bounds("x", 101, 109)
                    .bounds("DEPTH", 0.5, 9)
                    .choices("kind", 1, 2)
                    .spacing(0.1)
                    .exploration(0.5);

            List<Map<String, Object>> rows = suggest(model, 3, search);

            assertThat(rows.get(0)).containsEntry("depth", 2L).containsEntry("kind", "1");
            assertThat(rows)
                    .allSatisfy(row -> assertThat(row.get("x"))
                            .asInstanceOf(InstanceOfAssertFactories.DOUBLE)
                            .isBetween(101.0, 106.0));
            assertThat(rows).doesNotHaveDuplicates().isEqualTo(suggest(model, 3, search));
        }
    }

    @Test
    void aTrialUnderWayShrinksTheDoubtNearItAndLeavesTheMeans() {
        Points points = new Points(new double[] {109.9, 0, 0, 109.8, 0, 0, 101, 3, 1}, 3, 3);
        for (ResidentModel model : List.of(AUTO, FOREST)) {
            Posterior before = surrogateOf(model).at(points).get(0);
            Posterior after = surrogateOf(model)
                    .awaiting(points.select(new int[] {0}))
                    .at(points)
                    .get(0);

            assertThat(after.mean()).containsExactly(before.mean(), within(1e-9));
            assertThat(after.variance()[1] / before.variance()[1]).isLessThan(0.8);
            assertThat(after.variance()[2] / before.variance()[2]).isBetween(0.8, 1.0);
        }
    }

    @Test
    void aForestsPredictionChangesOnlyAtItsSteps() {
        double[] steps =
                Arrays.stream(surrogateOf(FOREST).steps(0)).sorted().distinct().toArray();
        Points ends = new Points(
                IntStream.range(1, steps.length)
                        .boxed()
                        .flatMapToDouble(at -> DoubleStream.of(steps[at - 1] + 1e-9, 2, 1, steps[at] - 1e-9, 2, 1))
                        .toArray(),
                2 * steps.length - 2,
                3);

        double[] means = FOREST.predict(ends).mean();

        assertThat(Arrays.stream(means).distinct().count()).isGreaterThan(20);
        assertThat(IntStream.range(0, means.length / 2).filter(cell -> means[2 * cell] != means[2 * cell + 1]))
                .isEmpty();
    }

    @Test
    void wholenessCanBeOverruledAndRowsExcluded() {
        Search search = Search.maximise()
                .whole("x")
                .bounds("x", 102.5, 104)
                .continuous("depth")
                .bounds("depth", 0.5, 0.5)
                .choices("kind", "0");

        assertThat(suggest(FOREST, 5, search.excluding(List.of(Map.of("x", 103, "depth", 0.5, "kind", 0)))))
                .containsExactly(Map.of("x", 104L, "depth", 0.5, "kind", "0"));
    }

    @Test
    void badRequestsAreRefusedWithARemedy() {
        Search any = Search.maximise();
        Map.of(
                        "Did you mean 'depth'?", any.bounds("dept", 1, 2),
                        "lower bound first", any.bounds("x", 2, 1),
                        "finite number", any.bounds("x", 0, Double.NaN),
                        "no whole number", any.bounds("depth", 1.2, 1.8),
                        "List its choices", any.bounds("kind", 0, 1),
                        "no category 'red'", any.choices("kind", "red"),
                        "Give a number", any.choices("x", "red"),
                        "limited twice", any.bounds("x", 1, 2).choices("x", 1),
                        "exploration is -1", any.exploration(-1),
                        "spacing is 2", any.spacing(2))
                .forEach((words, search) -> assertThatThrownBy(() -> suggest(FOREST, 1, search))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContaining(words));
        assertThatThrownBy(() -> suggest(FOREST, 0, any)).hasMessageContaining("1 to 100");
        assertThatThrownBy(() -> any.choices("x")).hasMessageContaining("at least one");
        assertThatThrownBy(() -> suggest(TestTable.surface(20, 1).fit(Settings.of("additive")), 1, any))
                .hasMessageContaining("auto or forest");
    }

    @Test
    void aMixtureKeepsItsSumUnlessAConstraintReplacesIt() {
        TestTable trials = TestTable.generate(24, 1, random -> {
            int resin = random.nextInt(10, 60);
            int filler = random.nextInt(5, 40);
            return new double[] {
                random.nextDouble(), resin, filler, 100 - resin - filler, resin + filler / 2.0 + random.nextGaussian()
            };
        });
        ResidentModel model = trials.fit(
                MethodCase.columns(
                        Feature.number("heat"),
                        Feature.number("resin"),
                        Feature.number("filler"),
                        Feature.number("a-b c")),
                TestTable.quickSettings("forest"),
                100,
                1);
        ToDoubleFunction<Map<String, Object>> sum =
                row -> number(row, "resin") + number(row, "filler") + number(row, "a-b c");

        assertThat(suggest(model, 3, Search.maximise().constraint("3*resin + 2*filler + a-b c <= 200")))
                .hasSize(3)
                .allSatisfy(row -> {
                    assertThat(sum.applyAsDouble(row)).isEqualTo(100);
                    assertThat(2 * number(row, "resin") + number(row, "filler")).isLessThanOrEqualTo(100);
                });
        assertThat(sum.applyAsDouble(
                        suggest(model, 1, Search.maximise().constraint("120 <= resin + filler + a-b c <= 125"))
                                .get(0)))
                .isBetween(120.0, 125.0);
        assertThatThrownBy(() ->
                        suggest(model, 1, Search.maximise().choices("resin", 90).choices("filler", 90)))
                .hasMessageContaining("resin + filler + a-b c = 100 (as in every training row)");
    }

    @Test
    void constraintsHoldOnWholeAndContinuousFeatures() {
        for (ResidentModel model : List.of(AUTO, FOREST)) {
            assertThat(suggest(model, 3, Search.maximise().constraint("3*X - 7 * depth = 300")))
                    .hasSize(3)
                    .allSatisfy(row -> assertThat(3 * number(row, "x") - 7 * number(row, "depth"))
                            .isCloseTo(300, within(1e-7)));
        }
        Map.of(
                        "Did you mean 'depth'?",
                        "dept <= 2",
                        "not linear",
                        "x * depth <= 2",
                        "not a number",
                        "kind = 1",
                        "before '< 2'",
                        "x < 2",
                        "at its end",
                        "x >=",
                        "limits no feature",
                        "x = x",
                        "No row was found with x + depth",
                        "x + depth <= 50",
                        "No row was found with 2*depth",
                        "2*depth = 3")
                .forEach((words, text) -> assertThatThrownBy(
                                () -> suggest(FOREST, 1, Search.maximise().constraint(text)))
                        .isInstanceOf(InvalidInputException.class)
                        .hasMessageContaining(words));
    }

    private static double number(Map<String, Object> row, String name) {
        return Double.parseDouble(String.valueOf(row.get(name)));
    }
}
