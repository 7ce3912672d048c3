package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.model.ResidentModel;
import io.copse.scorer.Explanation;
import io.copse.scorer.IntervalExplanation;
import io.copse.scorer.Prediction;
import io.copse.scorer.Scorer;
import io.copse.scorer.SimilarRow;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExplanationsTest {
    private static final int ROWS = 200;
    private static final Table TABLE = table();
    private static final List<String> EIGHT = List.of("x0", "x1", "x2", "x3", "x4", "x5", "x6", "kind");
    private static final GaussianProcess BLEND = fit(Params.label("y"), EIGHT);

    @TempDir
    Path folder;

    private static Table table() {
        Random random = new Random(3);
        double[][] x = Stream.generate(() -> random.doubles(ROWS, -1, 1)
                        .map(value -> Math.rint(1000 * value) / 1000)
                        .toArray())
                .limit(7)
                .toArray(double[][]::new);
        double[] y = Vectors.of(
                ROWS,
                row -> Math.rint(100
                                * (3 * x[0][row]
                                        + 2 * x[1][row] * x[2][row]
                                        + (x[3][row] > 0 ? x[4][row] : 0)
                                        + row % 3
                                        + 0.3 * random.nextGaussian()))
                        / 100);
        Table table = Table.empty();
        for (int at = 0; at < x.length; at++) {
            table = table.with("x" + at, x[at]);
        }
        return table.with(
                        "kind",
                        IntStream.range(0, ROWS).mapToObj(row -> "k" + row % 9).toList())
                .with("y", y)
                .with(
                        "amount",
                        Arrays.stream(y)
                                .map(value -> Math.rint(100 * Math.exp(value)))
                                .toArray())
                .with(
                        "sign",
                        Arrays.stream(y)
                                .mapToObj(value -> value > 2 ? "up" : "down")
                                .toList())
                .with(
                        "grade",
                        Arrays.stream(y)
                                .mapToObj(value -> value < 0 ? "low" : value < 2 ? "mid" : "top")
                                .toList())
                .with(
                        "note",
                        Arrays.stream(y)
                                .mapToObj(value -> (value > 1 ? "a very fine piece " : "a rather poor piece ")
                                        + random.nextInt(1000))
                                .toList());
    }

    private static GaussianProcess fit(Params params, List<String> features) {
        return GaussianProcess.fit(
                TABLE, params.features(features.toArray(String[]::new)).expertOption("stages", 60));
    }

    private static double[] values(Explanation explanation) {
        return explanation.contributions().values().stream()
                .mapToDouble(value -> value)
                .toArray();
    }

    private static double total(Explanation explanation) {
        return explanation.baseline() + Arrays.stream(values(explanation)).sum();
    }

    private Path saved(GaussianProcess model) throws IOException {
        model.save(folder.resolve("model"), true);
        return folder.resolve("model");
    }

    /** Shapley's formula over every coalition, with the model as a black box. */
    private double[] enumerated(
            GaussianProcess fitted, Map<String, ?> row, ToDoubleBiFunction<PredictiveDistribution, Integer> explained)
            throws IOException {
        ResidentModel model =
                SavedModel.open(ModelFolder.local(saved(fitted).toString())).load();
        double[] query = fitted.scorer().encodeRows(List.of(row)).get(0);
        int count = query.length;
        double[] worth = Vectors.of(1 << count, coalition -> {
            Points rows = model.model().background().rows();
            PredictiveDistribution predicted = model.predict(new Points(
                    Vectors.of(
                            rows.values().length,
                            at -> (coalition >> (at % count) & 1) == 1 ? query[at % count] : rows.values()[at]),
                    rows.count(),
                    count));
            return IntStream.range(0, rows.count())
                    .mapToDouble(at -> explained.applyAsDouble(predicted, at))
                    .average()
                    .orElseThrow();
        });
        return Vectors.of(
                count,
                feature -> IntStream.range(0, worth.length)
                        .filter(coalition -> (coalition >> feature & 1) == 0)
                        .mapToDouble(coalition -> (worth[coalition | (1 << feature)] - worth[coalition])
                                * CombinatoricsUtils.factorial(Integer.bitCount(coalition))
                                * CombinatoricsUtils.factorial(count - 1 - Integer.bitCount(coalition))
                                / CombinatoricsUtils.factorial(count))
                        .sum());
    }

    @Test
    void boostedTreesAreExplainedExactly() throws IOException {
        GaussianProcess model = fit(Params.label("y").expert("boosted").likelihood("gaussian"), EIGHT);
        Map<String, ?> row = TABLE.rows().get(5);
        assertThat(values(model.explain(row)))
                .containsExactly(enumerated(model, row, PredictiveDistribution::mean), within(1e-5));
        assertThat(model.scorer().similarRows(row, 3)).isEmpty();
    }

    @Test
    void theBlendIsCloseToEnumerationAndAddsUp() throws IOException {
        for (Map<String, ?> row : TABLE.rows().subList(0, 2)) {
            Explanation explanation = BLEND.explain(row);
            assertThat(values(explanation))
                    .containsExactly(enumerated(BLEND, row, PredictiveDistribution::mean), within(0.05));
            assertThat(total(explanation)).isCloseTo(BLEND.predict(row).mean(), within(1e-9));
            assertThat(explanation.baseline()).isCloseTo(1, within(0.4));
        }
    }

    @Test
    void anExplanationDependsOnNeitherItsBatchNorSaving() throws IOException {
        List<? extends Map<String, ?>> rows = TABLE.rows().subList(0, 3);
        assertThat(values(Scorer.load(saved(BLEND)).explain(rows.get(2))))
                .containsExactly(values(BLEND.explain(Table.ofRows(rows)).get(2)), within(1e-9));
    }

    @Test
    void noTrainingRowIsInTheBackground() throws IOException {
        Points background = SavedModel.open(ModelFolder.local(saved(BLEND).toString()))
                .model()
                .background()
                .rows();
        assertThat(IntStream.range(0, background.count())
                        .mapToObj(row -> background.select(new int[] {row}).values()))
                .isNotEmpty()
                .doesNotContainAnyElementsOf(BLEND.scorer().encodeRows(TABLE.rows()));
    }

    @ParameterizedTest
    @CsvSource({"sign,up", "grade,mid"})
    void classesAreExplainedByTheirLogOdds(String label, String name) throws IOException {
        GaussianProcess model = fit(Params.classes(label), List.of("x0", "x1", "x2", "kind"));
        Map<String, ?> row = TABLE.rows().get(7);
        Explanation explanation = model.scorer().explainAll(List.of(row), name).get(0);
        double probability = model.classify(row).probability(name);
        assertThat(total(explanation)).isCloseTo(Math.log(probability / (1 - probability)), within(1e-6));
        assertThat(values(explanation))
                .containsExactly(
                        enumerated(
                                model,
                                row,
                                (predicted, at) -> predicted.logDensity(at, 1)
                                        - Math.log(-Math.expm1(predicted.logDensity(at, 1)))),
                        within(1e-4));
        assertThat(model.explain(row).explainedClass())
                .isEqualTo(label.equals("sign") ? "up" : model.classify(row).likeliest());
        assertThat(model.scorer().explainInterval(row).noiseShare()).isBetween(0.0, 1.0);
        for (Map<String, ?> known : TABLE.rows().subList(0, 10)) {
            assertThat(model.scorer().similarRows(known, 1).get(0).label()).isEqualTo(known.get(label));
        }
        assertThatThrownBy(() -> model.scorer().explainAll(List.of(row), "other"))
                .hasMessageContaining("no class 'other'");
    }

    @Test
    void effectsThatMultiplyAreCloseToEnumeration() throws IOException {
        GaussianProcess model = fit(Params.label("amount").expert("boosted"), EIGHT);
        Map<String, ?> row = TABLE.rows().get(2);
        double[] exact = enumerated(model, row, PredictiveDistribution::mean);

        assertThat(model.summary().choices()).containsEntry("scale", "log");
        assertThat(values(model.explain(row)))
                .containsExactly(exact, within(0.03 * Math.sqrt(Vectors.dot(exact, exact))));
    }

    @Test
    void aTextIsOneFeatureAndASkewedLabelKeepsItsUnits() {
        GaussianProcess model = fit(Params.label("amount").text("note"), List.of("note", "x0"));
        Map<String, ?> row = TABLE.rows().get(1);
        assertThat(model.explain(row).contributions()).containsOnlyKeys("note", "x0");
        assertThat(total(model.explain(row))).isCloseTo(model.predict(row).mean(), within(1e-6));
        assertThat(TABLE.column("amount")
                        .contains(model.scorer().similarRows(row, 1).get(0).label()))
                .isTrue();
    }

    @Test
    void theFeatureThatMakesARowUnfamiliarIsNamed() {
        Map<String, @Nullable Object> row = new HashMap<>(TABLE.rows().get(0));
        IntervalExplanation usual = BLEND.scorer().explainInterval(row);
        Prediction predicted = BLEND.predict(row);
        assertThat(usual.unfamiliarFeature()).isEmpty();
        assertThat(usual.noiseShare())
                .isCloseTo(Math.sqrt(1 - predicted.latentVariance() / predicted.variance()), within(1e-12));
        row.put("kind", "new");
        assertThat(BLEND.scorer().explainInterval(row).unfamiliarFeature()).contains("kind");
        row.putAll(Map.of("kind", "k0", "x1", 9));
        IntervalExplanation far = BLEND.scorer().explainInterval(row);
        assertThat(far.unfamiliarFeature()).contains("x1");
        assertThat(far.dataShare()).isGreaterThan(Math.max(0.5, usual.dataShare()));
    }

    @Test
    void aTrainingRowIsMostLikeItself() throws IOException {
        Map<String, ?> row = TABLE.rows().get(11);
        List<SimilarRow> similar = Scorer.load(saved(BLEND)).similarRows(row, 4);
        assertThat(similar).hasSize(4).isSortedAccordingTo(Comparator.comparingDouble(SimilarRow::distance));
        assertThat(similar.get(0).label()).isEqualTo(row.get("y"));
        assertThat(similar.get(0).values())
                .containsOnlyKeys(EIGHT)
                .allSatisfy((name, value) -> assertThat(value).isEqualTo(row.get(name)));
    }

    @Test
    void aModelOfAnEarlierReleaseSaysWhatItLacks() throws IOException {
        Scorer old = Scorer.load(Path.of("src/test/resources/saved-models/v2/auto"));
        assertThatThrownBy(() -> old.explain(Map.of()))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("Train it again");
    }
}
