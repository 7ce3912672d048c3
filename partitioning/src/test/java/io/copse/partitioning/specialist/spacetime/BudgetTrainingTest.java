package io.copse.partitioning.specialist.spacetime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.JointSamples;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BudgetTrainingTest {
    private static final Settings SETTINGS = Settings.of("spacetime")
            .withOption("sites", "8")
            .withKernel("matern32")
            .withOption("budget", "6");

    /** A travelling wave, read at some evenly spaced places. */
    private static TestTable wave(int count, int places, long seed) {
        return TestTable.generate(count, seed, random -> {
            double heat = random.nextGaussian();
            double x = 8.0 * random.nextInt(places) / places;
            double t = random.nextInt(12);
            return new double[] {heat, x, t, heat / 2 + Math.sin(x - t / 4) + 0.1 * random.nextGaussian()};
        });
    }

    private static ResidentModel fit(TestTable table, Settings settings) {
        return table.fit(SpaceTimeMethodTest.COLUMNS, settings, 1000, 1);
    }

    @Test
    void aSmallBudgetIsWideAndSaysSoAndALargerOneIsHonestAtNewPlaces() {
        TestTable table = wave(600, 40, 1);
        TestTable elsewhere = wave(600, 97, 2);
        ResidentModel small = fit(table, SETTINGS);
        ResidentModel large = fit(table, SETTINGS.withOption("budget", "24"));
        assertThat(elsewhere.score(small).coverage()).isGreaterThan(0.98);
        assertThat(small.model().summary().warnings()).anyMatch(warning -> warning.contains("'budget'"));
        Scores scores = elsewhere.score(large);
        assertThat(scores.rmse()).isLessThan(0.12);
        assertThat(scores.coverage()).isBetween(0.92, 0.98);
        assertThat(large.model().summary().warnings()).isEmpty();
        assertThat(large.model().summary().leaveOneOutRmse()).isCloseTo(scores.rmse(), within(0.03));

        // Two queries that all but coincide err alike, and a far one does not.
        Points trio = new Points(new double[] {0, 3.1, 5.5, 0, 3.1001, 5.5, 0, 30, 5.5}, 3, 3);
        assertThat(List.of(JointSamples.draw(small.model(), trio, small::shard, 20, 1)))
                .allSatisfy(draw ->
                        assertThat(draw[1]).isCloseTo(draw[0], within(0.01)).isNotCloseTo(draw[2], within(1e-4)));
    }

    @Test
    void neitherOrderBlocksThreadsTasksSavingNorTheBatchChangeAnAnswer(@TempDir Path folder) throws IOException {
        TestTable table = wave(150, 20, 1);
        Points queries = wave(30, 97, 2).points();
        List<double[]> reversed = new ArrayList<>(table.rows());
        Collections.reverse(reversed);
        ModelFolder saved = ModelFolder.local(folder.toString());
        new ModelSaver(saved, false, "")
                .save(
                        new TestTable(reversed).fit(SpaceTimeMethodTest.COLUMNS, SETTINGS.withCells(7, 0), 37, 3),
                        StageState.of(SpaceTimeMethodTest.COLUMNS, SETTINGS));
        ResidentModel loaded = SavedModel.open(saved).load();
        PredictiveDistribution batch = fit(table, SETTINGS).predict(queries);
        assertThat(loaded.predict(queries.select(new int[] {9})).mean(0)).isEqualTo(batch.mean(9));
        assertThat(loaded.predict(queries)).usingRecursiveComparison().isEqualTo(batch);
    }

    @Test
    void oddTablesAndQueriesFromNowhereGetUsableAnswers() {
        Points queries = new Points(new double[] {0, Double.NaN, 1, 0, 1e300, 1, 0, 1, Double.NaN, 0, 1, -1e300}, 4, 3);
        TestTable constant =
                TestTable.generate(24, 1, random -> new double[] {0, random.nextInt(9), random.nextInt(3), 5});
        for (TestTable table : List.of(wave(1, 5, 1), wave(15, 1000, 1), constant)) {
            ResidentModel model = fit(table, SETTINGS);
            PredictiveDistribution answers = model.predict(queries);
            assertThat(JointSamples.draw(model.model(), queries, model::shard, 1, 1)[0])
                    .doesNotContain(Double.NaN);
            assertThat(Arrays.stream(answers.mean())).allMatch(Double::isFinite);
            assertThat(Arrays.stream(answers.latentVariance())).allMatch(value -> value > 0 && Double.isFinite(value));
        }
    }

    @Test
    void refusesWhatItCannotDo() {
        assertThatThrownBy(() -> new Trainer(SETTINGS.withOption("budget", "1")))
                .hasMessageContainingAll("'budget'", "from 2");
        assertThatThrownBy(() -> fit(wave(9, 3, 1), SETTINGS.withOption("regions", "2")))
                .hasMessageContainingAll("'budget'", "'regions'");
        TestTable scattered =
                TestTable.generate(700, 1, random -> random.doubles(4).toArray());
        assertThatThrownBy(() -> fit(scattered, SETTINGS.withOption("budget", "1024")))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll("700 places and 700 times", "Lower the option 'budget'");
    }
}
