package io.copse.partitioning.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.kernels.data.Vectors;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.calibration.Blend;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.local.ExpertPrior;
import io.copse.partitioning.local.LocalExperts;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaternFamilyTest {
    private static final Settings MATERN = Settings.of("matern");
    private static final Settings EXACT = MATERN.withOption("form", "exact");

    private static double[] ripples(SplittableRandom random) {
        double[] row = random.doubles(5).toArray();
        row[4] = Math.sin(5 * row[0] + 3 * row[1]) * Math.cos(4 * row[2]) + 0.003 * random.nextGaussian();
        return row;
    }

    @ParameterizedTest
    @ValueSource(strings = {"overlap", "exact"})
    void correlationLowersTheErrorAndIntervalsStayHonest(String form) {
        TestTable train = TestTable.generate(600, 1, MaternFamilyTest::ripples);
        TestTable test = TestTable.generate(1000, 2, MaternFamilyTest::ripples);
        Settings settings = MATERN.withOption("form", form);
        Scores independent = test.score(train.fit(settings.withCells(40, 1)));
        ResidentModel model = train.fit(settings.withCells(40, 4));
        Scores correlated = test.score(model);
        assertThat(correlated.rmse()).isLessThan(0.8 * independent.rmse());
        assertThat(correlated.coverage()).isBetween(0.9, 0.99);
        assertThat(model.model().summary().choices().get("kernel")).matches("(rbf|matern52).*");
        assertThat(model.model().importances()[3]).isLessThan(0.01);
    }

    @Test
    void theExactFormAtFullCorrelationIsOneGp() {
        TestTable train = TestTable.surface(200, 1);
        Points queries = TestTable.surface(20, 2).points();
        assertThat(train.fit(EXACT.withCells(25, 8)).predict(queries).mean())
                .containsExactly(train.fit(MATERN).predict(queries).mean(), within(1e-4));
    }

    @Test
    void aSparseExactModelOfManyCellsIgnoresRowOrderAndThreads() {
        TestTable train = TestTable.surface(900, 1);
        List<double[]> reversed = new ArrayList<>(train.rows());
        Collections.reverse(reversed);
        Settings settings = EXACT.withCells(40, 2).withOption("sparsity", "0.5").withOption("blocks", "6");
        TestTable test = TestTable.surface(300, 2);
        ResidentModel model = train.fit(settings, 900, 1);
        assertThat(model.model().summary().cells()).isEqualTo(4);
        assertThat(test.score(model).rmse()).isLessThan(0.115);
        assertThat(new TestTable(reversed).fit(settings, 50, 3).predict(test.points()))
                .usingRecursiveComparison()
                .isEqualTo(model.predict(test.points()));
    }

    @Test
    void aRoughFunctionGetsARoughKernel() {
        double[] walk = new SplittableRandom(1).doubles(500, -1, 1).toArray();
        List<double[]> rows = new ArrayList<>();
        for (int step = 1; step < walk.length; step++) {
            walk[step] += walk[step - 1];
            rows.add(new double[] {step, walk[step]});
        }
        // This walk drifts, so it gets a linear term too.
        assertThat(new TestTable(rows).fit(MATERN).model().summary().choices())
                .containsEntry("kernel", "matern12 + linear");
    }

    @Test
    void aLinearTermIsAddedForFeaturesThatActLinearly() {
        double[] walk = new SplittableRandom(1).doubles(200, -0.1, 0.1).toArray();
        Arrays.parallelPrefix(walk, Double::sum);
        TestTable table = TestTable.generate(400, 1, random -> {
            double[] row = random.doubles(5).toArray();
            row[4] = walk[(int) (walk.length * row[0])] + 3 * (row[1] + row[2] - row[3]);
            return row;
        });
        ResidentModel model = table.fit(MATERN);
        double[] means = model.predict(new Points(new double[] {0.5, 0, 0, 0, 0.5, 10, 0, 0}, 2, 4))
                .mean();
        assertThat(model.model().summary().choices().get("kernel")).endsWith(" + linear");
        assertThat(means[1] - means[0]).isCloseTo(30, within(0.5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"periodic(24) + linear", "periodic + linear", "spectral(1) + linear"})
    void wavesAndLinesCarryOnBeyondTheData(String kernel) {
        TestTable train = TestTable.generate(180, 1, random -> {
            double hour = random.nextDouble(240);
            return new double[] {hour, Math.sin(2 * Math.PI * hour / 24) + hour / 100 + 0.05 * random.nextGaussian()};
        });
        assertThat(train.fit(MATERN.withKernel(kernel))
                        .predict(new Points(new double[] {270, 282}, 2, 1))
                        .mean())
                .containsExactly(new double[] {3.7, 1.82}, within(0.2));
    }

    @Test
    void rowsThatAreRepeatedExactlyDoNotCollapseTheNoise() {
        TestTable once = TestTable.surface(300, 1);
        TestTable thrice = new TestTable(Collections.nCopies(3, once.rows()).stream()
                .flatMap(List::stream)
                .toList());
        TestTable test = TestTable.surface(500, 2);
        for (boolean calibrate : new boolean[] {false, true}) {
            ResidentModel model = thrice.fit(MATERN.withCalibrate(calibrate));
            assertThat(Arrays.stream(model.predict(test.points()).variance())).allMatch(variance -> variance > 0.004);
            assertThat(test.score(model).coverage()).isGreaterThan(0.88);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "trend; know matern12",
                "periodic(-3); positive length or period",
                "rbf(feature=2); from 0 to 1",
                "spectral(1.5); whole number",
                "spectral(8) * spectral(8); more than 32 products",
                "rbf(period=3); takes only length, feature"
            })
    void aBadKernelIsRefused(String kernel, String remedy) {
        assertRefused(TestTable.surface(20, 1), MATERN.withKernel(kernel), remedy);
    }

    @Test
    void badOptionsAreRefused() {
        TestTable table = TestTable.surface(20, 1);
        assertRefused(table, MATERN.withOption("sparsity", "0.5"), "form=exact");
        assertRefused(table, EXACT.withOption("sparsity", "0"), "above 0");
        assertRefused(table, MATERN.withOption("prior-width", "-1"), "0 for no prior");
        assertRefused(TestTable.surface(15_000, 1), MATERN.withCells(15_000, 1), "maxExpertRows");
    }

    private static void assertRefused(TestTable table, Settings settings, String remedy) {
        assertThatThrownBy(() -> table.fit(settings))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining(remedy);
    }

    @ParameterizedTest
    @CsvSource({"0.4, 1", "0.01, 3"})
    void inABlendAQueryAsksOneCellOnlyIfNoiseDrownsTheOthers(double noise, int asked) {
        SplittableRandom random = new SplittableRandom(1);
        Points points = new Points(random.doubles(4 * 200, -1.7, 1.7).toArray(), 200, 4);
        Rows sample = Rows.unweighted(
                points,
                Vectors.of(
                        200, row -> Math.sin(points.get(row, 0) + points.get(row, 1)) + noise * random.nextGaussian()));
        FitContext context = new FitContext(MATERN, 5000, 1, new Notes()).withUnits(Units.plain(4));
        ExpertPrior blended = MaternFamily.forBlending().pilot(sample, context);
        assertThat(blended.shape().cellsAsked()).isEqualTo(asked);
        assertThat(blended.forJointSamples().shape().cellsAsked()).isEqualTo(3);
        assertThat(new MaternFamily().pilot(sample, context).shape().cellsAsked())
                .isEqualTo(3);
    }

    @Test
    void onNoisyRowsOneCellAnswersAsWellAsThree() {
        Function<SplittableRandom, double[]> noisy = random -> {
            double[] row = ripples(random);
            row[4] += 0.4 * random.nextGaussian();
            return row;
        };
        TestTable train = TestTable.generate(1600, 1, noisy);
        TestTable test = TestTable.generate(1500, 2, noisy);
        LocalEngine engine = new LocalEngine(2);
        // A written kernel is searched alike in a blend and alone.
        Settings settings = MATERN.withKernel("matern32");
        ResidentModel alone = new Trainer(settings)
                .train(
                        new LocalExperts(MaternFamily.forBlending()),
                        train.columns(),
                        engine.distribute(train.blocks(train.columns(), 1600, row -> 1)),
                        engine)
                .collect();
        ResidentModel fused = train.fit(settings);
        Scores one = test.score(alone);
        Scores three = test.score(fused);
        assertThat(one.rmse()).isNotEqualTo(three.rmse()).isLessThan(1.005 * three.rmse());
        assertThat(one.coverage()).isCloseTo(three.coverage(), within(0.005));
        Points few = test.points().select(Indices.range(20));
        assertThat(correlatedPairs(alone, few)).isEqualTo(correlatedPairs(fused, few));
    }

    private static List<Boolean> correlatedPairs(ResidentModel model, Points queries) {
        return Arrays.stream(model.shard(0)
                        .correlation(queries, Blend.fixed(1))
                        .orElseThrow()
                        .values())
                .mapToObj(correlation -> correlation != 0)
                .toList();
    }
}
