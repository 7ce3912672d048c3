package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.calibration.Novelty;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every expert for plain tables promises. */
@ParameterizedClass
@MethodSource("experts")
class ExpertContractTest {

    private static final List<String> FOR_FEW_DIMENSIONS = List.of("compact", "exact-matern");

    private static final TestTable TRAIN = TestTable.surface(400, 1);
    private static final TestTable TEST = TestTable.surface(600, 2);

    @Parameter
    String expert;

    static List<String> experts() {
        return Methods.declarations().stream()
                .filter(method -> method.roles().isEmpty())
                .map(Declaration::name)
                .toList();
    }

    private void assumeAnySize() {
        org.junit.jupiter.api.Assumptions.assumeFalse(
                expert.equals("emulator"), "it takes 5 to 5,000 runs, and ten for each input's own length");
    }

    private Settings settings() {
        return TestTable.quickSettings(expert);
    }

    /** Fits the table and checks that its own rows get usable answers. */
    private ResidentModel fitSoundly(TestTable table) {
        ResidentModel model = table.fit(settings());
        assertSound(model.predict(new TestTable(table.rows().stream().limit(200).toList()).points()));
        return model;
    }

    private static void assertSound(PredictiveDistribution predictions) {
        for (int row = 0; row < predictions.count(); row++) {
            assertThat(predictions.mean()[row]).isFinite();
            assertThat(predictions.variance()[row]).isFinite().isPositive();
            assertThat(predictions.latentVariance()[row])
                    .isBetween(0.0, predictions.variance()[row]);
        }
    }

    private static PredictiveDistribution predictAt(ResidentModel model, double... point) {
        PredictiveDistribution predictions = model.predict(new Points(point, 1, point.length));
        assertSound(predictions);
        return predictions;
    }

    @Test
    void learnsASurfaceWithHonestIntervals() {
        Scores scores = TEST.score(fitSoundly(TRAIN));
        assertThat(scores.rmse()).isLessThan(0.15);
        assertThat(scores.coverage()).isBetween(0.92, 0.99);
    }

    @Test
    void oneRowEqualRowsAndAConstantLabel() {
        assumeAnySize();
        for (TestTable table : List.of(
                TestTable.generate(1, 1, random -> new double[] {1, 2, 7}),
                TestTable.generate(300, 1, random -> new double[] {1, 2, 7}),
                TestTable.generate(300, 1, random -> new double[] {random.nextDouble(), 2, 7}))) {
            assertThat(predictAt(fitSoundly(table), 1, 2).mean()[0]).isCloseTo(7, within(1e-6));
        }
    }

    @Test
    void conflictingLabelsAtOneInputKeepTheNoiseUp() {
        TestTable table =
                TestTable.generate(300, 1, random -> new double[] {random.nextInt(3), 5, random.nextGaussian()});
        assertThat(predictAt(fitSoundly(table), 1, 5).variance()[0]).isBetween(0.6, 1.6);
    }

    @Test
    @Tag("cluster") // Slow, so it runs with the cluster tests.
    void manyRowsAtFewInputs() {
        assumeAnySize();
        org.junit.jupiter.api.Assumptions.assumeFalse(expert.equals("co-trained"), "it takes 4,000 rows");
        TestTable table = TestTable.generate(50_000, 1, random -> {
            int x = random.nextInt(10);
            int z = random.nextInt(10);
            return new double[] {x, z, x - z + random.nextGaussian()};
        });
        PredictiveDistribution predictions = predictAt(fitSoundly(table), 7, 2);
        assertThat(predictions.mean()[0]).isCloseTo(5, within(0.3));
        assertThat(predictions.variance()[0]).isBetween(0.7, 1.4);
    }

    @Test
    void featuresOfAnyScale() {
        TestTable scaled = new TestTable(TRAIN.rows().stream()
                .map(row -> new double[] {row[0] * 1e-9, row[1] * 1e12, row[2]})
                .toList());
        assertThat(predictAt(fitSoundly(scaled), 0.3e-9, 0.5e12).mean()[0]).isCloseTo(Math.sin(1.5) + 0.5, within(0.2));
    }

    @Test
    @Tag("cluster") // Slow, so it runs with the cluster tests.
    void hundredsOfFeatures() {
        assumeAnySize();
        TestTable table = TestTable.generate(200, 1, random -> {
            double[] row = random.doubles(201).toArray();
            row[200] = 4 * row[7];
            return row;
        });
        if (FOR_FEW_DIMENSIONS.contains(expert)) {
            assertThatThrownBy(() -> table.fit(settings()))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("200", "set expert to matern");
        } else if (expert.equals("tucker")) {
            assertThatThrownBy(() -> table.fit(settings()))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("200", "Select fewer");
        } else {
            double[] importances = fitSoundly(table).model().importances();
            assertThat(importances).hasSize(200);
            assertThat(Indices.ascending(importances)[199]).isEqualTo(7);
        }
    }

    @Test
    void aMissingValueIsNotZero() {
        TestTable table = TestTable.generate(400, 1, random -> {
            boolean missing = random.nextInt(4) == 0;
            double x = random.nextDouble(-1, 1);
            return new double[] {missing ? Double.NaN : x, (missing ? 5 : x) + 0.1 * random.nextGaussian()};
        });
        ResidentModel model = fitSoundly(table);
        assertThat(predictAt(model, Double.NaN).mean()[0]).isCloseTo(5, within(0.3));
        assertThat(predictAt(model, 0).mean()[0]).isCloseTo(0, within(0.3));
    }

    @Test
    void farQueriesAreNoMoreConfidentThanAnyInside() {
        ResidentModel model = TRAIN.fit(settings());
        double inside =
                Arrays.stream(model.predict(TEST.points()).variance()).max().orElseThrow();
        for (double far : new double[] {-5, 100, 1e300, Double.POSITIVE_INFINITY}) {
            assertThat(predictAt(model, far, 0.5).variance()[0]).isGreaterThanOrEqualTo(inside);
        }
    }

    @Test
    void theFeatureThatMattersIsFound() {
        TestTable table = TestTable.generate(300, 1, random -> {
            double[] row = random.doubles(4).toArray();
            row[3] = Math.sin(5 * row[1]) + 0.1 * random.nextGaussian();
            return row;
        });
        assertThat(fitSoundly(table).model().importances()[1]).isGreaterThan(0.8);
    }

    /** The gap lies within the training range, where {@link Novelty} adds nothing. */
    @Test
    void theExpertItselfIsLessSureInAGap() {
        org.junit.jupiter.api.Assumptions.assumeFalse(
                List.of("boosted", "tucker").contains(expert), "a documented limit");
        ResidentModel model = fitSoundly(new TestTable(TRAIN.rows().stream()
                .filter(row -> Math.abs(row[0] - 0.5) > 0.25)
                .toList()));
        double among = predictAt(model, 0.12, 0.5).latentVariance(0);
        assertThat(predictAt(model, 0.5, 0.5).latentVariance(0)).isGreaterThan(1.5 * among);
    }

    @Test
    void theOrderOfTheColumnsChangesNothing() {
        UnaryOperator<TestTable> swap = table -> new TestTable(table.rows().stream()
                .map(row -> new double[] {row[1], row[0], row[2]})
                .toList());
        Columns swapped = new Columns(List.of(Feature.number("x1"), Feature.number("x0")), "y", "", false);
        TestTable few = new TestTable(TRAIN.rows().subList(0, 250));
        assertThat(swap.apply(few)
                        .fit(swapped, settings(), 400, 2)
                        .predict(swap.apply(TEST).points())
                        .mean())
                .containsExactly(few.fit(settings()).predict(TEST.points()).mean(), within(1e-6));
    }
}
