package io.copse.partitioning.specialist.emulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.Trainer;
import io.copse.partitioning.calibration.Scores;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.BlockBuilder;
import io.copse.partitioning.table.Columns;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.RawBlock;
import io.copse.scorer.Scorer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmulatorMethodTest {
    private static final int OUTPUTS = 300;
    private static final Settings SETTINGS = Settings.of("emulator");
    private static final Columns COLUMNS =
            MethodCase.columns(Feature.number("rate"), Feature.number("decay")).withLabels(Columns.positions(OUTPUTS));
    private static final List<double[]> RUNS = simulate(60, 1);
    private static final List<double[]> FRESH = simulate(100, 2);
    private static final ResidentModel MODEL = fit(RUNS, SETTINGS);

    /** The two inputs, and then a damped wave that always starts at 3, and is measured with noise after that. */
    private static List<double[]> simulate(int runs, long seed) {
        return TestTable.generate(runs, seed, random -> {
                    double[] inputs = random.doubles(2).toArray();
                    return Vectors.of(2 + OUTPUTS, at -> {
                        double time = 4.0 * (at - 2) / OUTPUTS;
                        return at < 2
                                ? inputs[at]
                                : Math.cos((1 + inputs[0]) * time) * Math.exp(-inputs[1] * time / 2)
                                        + 2
                                        + 0.01 * time * random.nextGaussian();
                    });
                })
                .rows();
    }

    private static ResidentModel fit(List<double[]> runs, Settings settings) {
        return fit(COLUMNS, runs, settings, 2);
    }

    private static ResidentModel fit(Columns columns, List<double[]> runs, Settings settings, int threads) {
        List<RawBlock> blocks = new ArrayList<>();
        for (int first = 0; first < runs.size(); first += 7 * threads) {
            BlockBuilder block = new BlockBuilder(columns);
            runs.stream()
                    .skip(first)
                    .limit(7L * threads)
                    .forEach(run -> block.add(Arrays.stream(run).boxed().toArray()));
            blocks.add(block.build());
        }
        LocalEngine engine = new LocalEngine(threads);
        return new Trainer(settings)
                .train(columns, engine.distribute(blocks), engine)
                .collect();
    }

    private static PredictiveDistribution predict(ResidentModel model) {
        return model.model()
                .answerEveryLabel(
                        new Points(Vectors.of(3 * FRESH.size(), at -> FRESH.get(at / 3)[at % 3]), FRESH.size(), 3),
                        model::shard,
                        false)
                .total();
    }

    private static List<double[]> changed(int column, DoubleUnaryOperator change) {
        return RUNS.stream()
                .map(run -> Vectors.of(run.length, at -> at == column ? change.applyAsDouble(run[at]) : run[at]))
                .toList();
    }

    @Test
    void intervalsHoldNewRunsAsTheSummarySays() {
        PredictiveDistribution predicted = predict(MODEL);
        Scores scores = Scores.ofSummary(
                predicted, Vectors.of(predicted.count(), at -> FRESH.get(at / OUTPUTS)[2 + at % OUTPUTS]));

        assertThat(scores.rmse()).isLessThan(0.035);
        assertThat(scores.coverage()).isBetween(0.93, 0.97);
        assertThat(MODEL.model().summary().leaveOneOutCoverage()).isBetween(0.93, 0.97);
        assertThat(MODEL.model().summary().leaveOneOutRmse()).isCloseTo(scores.rmse(), withinPercentage(20));
        // Student's t with 59 degrees of freedom has its 97.5% point at 2.000995.
        assertThat(predicted.upper(9, 0.95) - predicted.mean(9))
                .isCloseTo(2.000995 * Math.sqrt(predicted.variance(9) * 57 / 59), withinPercentage(1e-4));
    }

    @Test
    void aConstantOutputIsPredictedExactly() {
        assertThat(predict(MODEL).mean(0)).isEqualTo(3);
        assertThat(predict(MODEL).variance(0)).isPositive().isLessThan(1e-20);
        assertThat(MODEL.model().summary().choices()).containsEntry("outputs", "300, of which 1 are constant");
    }

    @Test
    void neitherOrderNorCopiesNorThreadsChangeABit() {
        List<double[]> shuffled = new ArrayList<>(RUNS);
        Collections.shuffle(shuffled, new Random(1));
        assertThat(fit(COLUMNS, shuffled, SETTINGS, 1).savedShards()).containsExactlyElementsOf(MODEL.savedShards());

        shuffled.add(RUNS.get(0));
        assertThat(fit(shuffled, SETTINGS).model().summary().warnings())
                .anyMatch(warning -> warning.contains("1 rows that repeat"));
    }

    @Test
    void slicesChangeNoAnswerAndTheScorerReadsThemBack(@TempDir Path folder) throws IOException {
        ResidentModel sliced = fit(RUNS, SETTINGS.withOption("slice", "70"));
        new ModelSaver(ModelFolder.local(folder.toString()), false, "").save(sliced, StageState.of(COLUMNS, SETTINGS));
        Scorer scorer = Scorer.load(folder);
        Map<String, Object> row = new HashMap<>(Map.of("rate", FRESH.get(0)[0], "decay", FRESH.get(0)[1]));
        PredictiveDistribution whole = predict(MODEL);

        assertThat(sliced.savedShards()).hasSize(5);
        assertThat(predict(sliced).mean()).containsExactly(whole.mean(), within(1e-6));
        assertThat(scorer.predictLabels(row).get(290).mean()).isCloseTo(whole.mean(290), within(1e-6));
        row.put("label_name", "0290");
        assertThat(scorer.predict(row).upper(0.9)).isCloseTo(whole.upper(290, 0.9), within(1e-6));
        double[][] draws = scorer.sample(
                List.of(row, Map.of("rate", FRESH.get(0)[0] + 1e-3, "decay", FRESH.get(0)[1], "label_name", "0290")),
                20,
                1);
        assertThat(Arrays.asList(draws)).allSatisfy(draw -> assertThat(draw[0]).isCloseTo(draw[1], within(0.02)));
        row.put("rate", Double.NaN);
        assertThat(scorer.predict(row).variance()).isGreaterThan(20 * whole.variance(290));
        row.put("label_name", "0300");
        assertThatThrownBy(() -> scorer.predict(row)).hasMessageContaining("names a label that the model lacks");
    }

    @Test
    void anOutputsUnitsChangeOnlyItsOwnAnswers() {
        PredictiveDistribution before = predict(MODEL);
        PredictiveDistribution after = predict(fit(changed(52, value -> 1e9 * value - 7e9), SETTINGS));

        assertThat((after.upper(50, 0.9) + 7e9) / 1e9).isCloseTo(before.upper(50, 0.9), within(1e-6));
        assertThat(after.upper(51, 0.9)).isCloseTo(before.upper(51, 0.9), within(1e-6));
    }

    @Test
    void badInputIsRefusedWithItsRemedy() {
        assertThatThrownBy(() -> fit(changed(9, value -> Double.NaN), SETTINGS))
                .hasMessageContainingAll("Label '0007'", "missing", "leave it out");
        assertThatThrownBy(() -> fit(changed(9, value -> 1 / 0.0), SETTINGS))
                .hasMessageContainingAll("Label '0007'", "skip");
        assertThatThrownBy(() -> fit(RUNS.subList(0, 4), SETTINGS)).hasMessageContaining("at least 5 different runs");
        assertThatThrownBy(() -> TestTable.surface(5001, 1).fit(SETTINGS)).hasMessageContaining("at most 5000 runs");
        assertThatThrownBy(() -> fit(RUNS, Settings.of("tree"))).hasMessageContaining("choose expert 'emulator'");
        assertThatThrownBy(() -> fit(RUNS, SETTINGS.withLikelihood("gamma"))).hasMessageContaining("--likelihood");
        assertThatThrownBy(() -> fit(COLUMNS.groupedBy("site"), List.of(), SETTINGS, 1))
                .hasMessageContaining("--group");
        assertThatThrownBy(() -> fit(
                        MethodCase.columns(Feature.category("kind"), Feature.number("decay"))
                                .withLabels(COLUMNS.labels()),
                        RUNS,
                        SETTINGS,
                        1))
                .hasMessageContainingAll("'kind'", "at most six");
    }

    @Test
    void runsThatLackSomeOutputsStillCountForTheOthers() {
        // Runs with a high rate stop early, and every run lacks some output.
        SplittableRandom random = new SplittableRandom(3);
        ResidentModel model = fit(
                RUNS.stream()
                        .map(run -> Vectors.of(
                                run.length,
                                at -> at >= 2 && ((at > 290 && run[0] > 0.7) || random.nextInt(40) == 0)
                                        ? Double.NaN
                                        : run[at]))
                        .toList(),
                SETTINGS.withOption("slice", "170"));
        PredictiveDistribution predicted = predict(model);
        Scores scores = Scores.ofSummary(
                predicted, Vectors.of(predicted.count(), at -> FRESH.get(at / OUTPUTS)[2 + at % OUTPUTS]));
        int unseen = OUTPUTS
                        * IntStream.range(0, FRESH.size())
                                .filter(run -> FRESH.get(run)[0] > 0.9)
                                .findFirst()
                                .orElseThrow()
                + 295;

        assertThat(scores.rmse()).isLessThan(0.04);
        assertThat(scores.coverage()).isBetween(0.93, 0.97);
        assertThat(model.model().summary().leaveOneOutCoverage()).isBetween(0.93, 0.97);
        assertThat(predicted.mean(0)).isEqualTo(3);
        assertThat(predicted.variance(unseen)).isGreaterThan(2 * predict(MODEL).variance(unseen));
    }
}
