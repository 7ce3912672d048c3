package io.copse.partitioning;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** What every expert for plain tables promises. */
@ParameterizedClass
@MethodSource("experts")
class ExpertContractTest {
    /** Experts that need a time column or a grid. Their own tests hold them to the same promises. */
    private static final List<String> NOT_FOR_PLAIN_TABLES = List.of("kalman", "leg", "spacetime", "lattice");

    /** Shorter searches for the experts whose default ones take seconds. Their own tests run the defaults. */
    private static final Map<String, Settings> SHORTENED = Map.of(
            "forest", Settings.of("forest").withOption("sweeps", "50").withOption("chains", "2"),
            "multiscale",
                    Settings.of("multiscale").withOption("evaluations", "60").withOption("passes", "5"));

    private static final List<String> FOR_FEW_DIMENSIONS = List.of("compact", "exact-matern");

    private static final TestTable TRAIN = TestTable.surface(400, 1);
    private static final TestTable TEST = TestTable.surface(600, 2);

    @Parameter
    String expert;

    static List<String> experts() {
        return Methods.names().stream()
                .filter(name -> !NOT_FOR_PLAIN_TABLES.contains(name))
                .toList();
    }

    private Settings settings() {
        return SHORTENED.getOrDefault(expert, Settings.of(expert));
    }

    /** Fits the table and checks that its own rows get usable answers. */
    private ResidentModel fitSoundly(TestTable table) {
        ResidentModel model = table.fit(settings());
        assertSound(model.predict(new TestTable(table.rows().stream().limit(200).toList()).points()));
        return model;
    }

    private static void assertSound(Predictions predictions) {
        for (int row = 0; row < predictions.count(); row++) {
            assertThat(predictions.mean()[row]).isFinite();
            assertThat(predictions.variance()[row]).isFinite().isPositive();
            assertThat(predictions.latentVariance()[row])
                    .isBetween(0.0, predictions.variance()[row]);
        }
    }

    private static Predictions predictAt(ResidentModel model, double... point) {
        Predictions predictions = model.predict(new Points(point, 1, point.length));
        assertSound(predictions);
        return predictions;
    }

    @Test
    void learnsASurfaceWithHonestIntervals() {
        Scores scores = TEST.score(fitSoundly(TRAIN));
        assertThat(scores.rmse()).isLessThan(0.15);
        assertThat(scores.coverage()).isBetween(0.9, 0.99);
    }

    @Test
    void rowOrderBlocksAndThreadsChangeNothing() {
        List<double[]> shuffled = new ArrayList<>(TRAIN.rows());
        Collections.shuffle(shuffled, new Random(1));
        assertThat(new TestTable(shuffled).fit(settings(), 37, 3).predict(TEST.points()))
                .usingRecursiveComparison()
                .isEqualTo(TRAIN.fit(settings(), 400, 1).predict(TEST.points()));
    }

    @Test
    void aSavedModelAnswersAsBeforeInAnyBatch(@TempDir Path folder) throws IOException {
        ResidentModel model = TRAIN.fit(settings());
        ModelFolder saved = ModelFolder.local(folder.toString());
        new ModelSaver(saved, false, "").save(model, StageState.of(TRAIN.columns(), settings()));
        ResidentModel loaded = SavedModel.open(saved).load();
        Predictions batch = model.predict(TEST.points());
        assertThat(loaded.predict(TEST.points())).usingRecursiveComparison().isEqualTo(batch);
        for (int row = 0; row < 20; row++) {
            Predictions alone = predictAt(loaded, Arrays.copyOf(TEST.rows().get(row), 2));
            assertThat(alone.mean()[0]).isCloseTo(batch.mean()[row], within(1e-9));
            assertThat(alone.variance()[0]).isCloseTo(batch.variance()[row], within(1e-9));
        }
    }

    @Test
    void oneRowEqualRowsAndAConstantLabel() {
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
    void manyRowsAtFewInputs() {
        TestTable table = TestTable.generate(50_000, 1, random -> {
            int x = random.nextInt(10);
            int z = random.nextInt(10);
            return new double[] {x, z, x - z + random.nextGaussian()};
        });
        Predictions predictions = predictAt(fitSoundly(table), 7, 2);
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
    void hundredsOfFeatures() {
        TestTable table = TestTable.generate(200, 1, random -> {
            double[] row = random.doubles(401).toArray();
            row[400] = 4 * row[7];
            return row;
        });
        if (FOR_FEW_DIMENSIONS.contains(expert)) {
            assertThatThrownBy(() -> table.fit(settings()))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("400", "set expert to matern");
        } else {
            assertThat(fitSoundly(table).model().importances()).hasSize(400);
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
}
