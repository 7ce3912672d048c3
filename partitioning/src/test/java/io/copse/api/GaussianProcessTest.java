package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.scorer.ClassPrediction;
import io.copse.scorer.Forecast;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GaussianProcessTest {
    private static final int ROWS = 60;
    private static final double[] NOISE =
            new Random(1).doubles(ROWS, -0.05, 0.05).toArray();
    private static final Table WAVES = Table.empty()
            .with("x", column(row -> row / 10.0))
            .with("kind", column(row -> row % 2 == 0 ? "low" : "high"))
            .with("y", column(row -> Math.sin(row / 10.0) + 2 * (row % 2) + NOISE[row]));
    private static final Params QUICK = Params.label("y").expert("matern");

    @TempDir
    Path folder;

    private static List<?> column(IntFunction<?> value) {
        return IntStream.range(0, ROWS).mapToObj(value).toList();
    }

    private static double[] means(List<Prediction> predictions) {
        return predictions.stream().mapToDouble(Prediction::mean).toArray();
    }

    @Test
    void columnsAndRowsGiveOneModelWhichSurvivesSaving() throws IOException {
        GaussianProcess model = GaussianProcess.fit(WAVES, QUICK);
        double[] means = means(model.predict(WAVES));

        assertThat(model.predict(Map.of("x", 1.55, "kind", "high")).mean()).isCloseTo(3, within(0.1));
        assertThat(model.summary().rows()).isEqualTo(ROWS);
        assertThat(model.importances()).containsOnlyKeys("x", "kind");
        assertThat(means(GaussianProcess.fit(Table.ofRows(WAVES.rows()), QUICK.features("x", "kind"))
                        .predict(WAVES)))
                .isEqualTo(means);
        model.save(folder.resolve("model"));
        assertThat(means(GaussianProcess.load(folder.resolve("model")).predict(WAVES)))
                .isEqualTo(means);
        assertRefused(() -> model.save(folder.resolve("model")), "save(folder, true)");
        model.save(folder.resolve("model"), true);
    }

    @Test
    void aLongTableIsAnsweredInItsOrder() {
        GaussianProcess model = GaussianProcess.fit(WAVES, QUICK.features("x"));
        Table queries =
                Table.empty().with("x", new Random(2).doubles(9000, 0, 6).toArray());
        assertThat(means(model.predict(queries))).isEqualTo(means(model.scorer().predictAll(queries.rows())));
        assertThat(model.predict(Table.empty())).isEmpty();
    }

    @Test
    void aTableKeepsItsOwnValues() {
        double[] values = {1, 2};
        Table table = Table.empty().with("x", values);
        values[0] = 9;
        assertThat(table.with("n", new int[] {3, 4})
                        .with("s", new String[] {"a", null})
                        .rows()
                        .get(0))
                .isEqualTo(Map.of("x", 1.0, "n", 3.0, "s", "a"));
        assertThat(table.names()).containsExactly("x");
        assertThat(Table.ofRows(List.of(Map.of("b", 1), Map.of("a", 2))).column("a"))
                .isEqualTo(Arrays.asList(null, 2));
    }

    @Test
    void everyParamReachesTheSavedStage() throws IOException {
        Table table = WAVES.with("w", column(row -> 1 + row % 3))
                .with("subject", column(row -> row / 3))
                .with("code", column(row -> row % 4));
        GaussianProcess.fit(
                        table,
                        QUICK.categorical("code")
                                .weight("w")
                                .group("subject")
                                .handleInvalid("skip")
                                .kernel("matern32")
                                .likelihood("gaussian")
                                .maxExpertRows(40)
                                .correlationDegree(2)
                                .fusion("gpoe")
                                .calibrate(false)
                                .seed(7))
                .save(folder.resolve("model"));

        SavedModel saved =
                SavedModel.open(ModelFolder.local(folder.resolve("model").toString()));
        assertThat(List.of(
                        "inputCols",
                        "weightCol",
                        "groupCol",
                        "handleInvalid",
                        "expert",
                        "kernel",
                        "likelihood",
                        "maxExpertRows",
                        "correlationDegree",
                        "fusion",
                        "calibrate",
                        "seed"))
                .map(saved.stage()::text)
                .containsExactly(
                        "[x, kind, code]",
                        "w",
                        "subject",
                        "skip",
                        "matern",
                        "matern32",
                        "gaussian",
                        "40",
                        "2",
                        "gpoe",
                        "false",
                        "7");
        assertThat(saved.model().features().get(2).levels()).containsExactly("0", "1", "2", "3");
    }

    @Test
    void textIsClassifiedAndNumbersOnRequest() {
        GaussianProcess text = GaussianProcess.fit(WAVES, Params.label("kind").expert("matern"));
        assertThat(text.classify(WAVES)).<Object>map(ClassPrediction::likeliest).isEqualTo(WAVES.column("kind"));

        Table coded = WAVES.with("late", column(row -> row / 30));
        GaussianProcess numbers =
                GaussianProcess.fit(coded, Params.classes("late").features("x").expert("matern"));
        assertThat(numbers.classify(Map.of("x", 5)).probability("1")).isGreaterThan(0.8);
        assertRefused(() -> numbers.predict(coded), "Call classify");
    }

    @Test
    void severalLabelsAreForecastByDate() {
        LocalDate start = LocalDate.of(2024, 1, 1);
        Table sales = Table.empty()
                .with("day", column(start::plusDays))
                .with("tea", column(row -> 10 + NOISE[row]))
                .with("coffee", column(row -> row == 5 ? null : 20 - NOISE[row]));
        GaussianProcess model = GaussianProcess.fit(
                sales, Params.labels("tea", "coffee").time("day").kernel("matern32"));

        List<Forecast> forecasts = model.forecast("2d");
        assertThat(forecasts)
                .map(one -> one.series() + " " + one.time() + " "
                        + Math.round(one.prediction().mean()))
                .containsExactlyInAnyOrder(
                        "coffee 2024-03-01 20", "coffee 2024-03-02 20", "tea 2024-03-01 10", "tea 2024-03-02 10");
        assertThat(means(model.scorer().predictLabels(Map.of("day", start))))
                .containsExactly(new double[] {20, 10}, within(0.2));
    }

    @Test
    void aForecastReadsFutureCovariatesAndKeepsClockTimes() {
        LocalDateTime start = LocalDateTime.of(2024, 1, 1, 0, 0);
        double[] price = new Random(3).doubles(ROWS).toArray();
        Table hours = Table.empty()
                .with("at", column(start::plusHours))
                .with("price", price)
                .with("y", column(row -> 5 * price[row] + NOISE[row]));
        GaussianProcess model =
                GaussianProcess.fit(hours, Params.label("y").time("at").kernel("matern32"));
        LocalDateTime next = start.plusHours(ROWS);

        assertThat(model.forecast("1h", "", Table.ofRows(List.of(Map.of("at", next, "price", 0.8)))))
                .singleElement()
                .satisfies(forecast -> {
                    assertThat(forecast.time()).isEqualTo(next);
                    assertThat(forecast.series()).isEmpty();
                    assertThat(forecast.prediction().mean()).isCloseTo(4, within(0.2));
                });
        assertRefused(() -> model.forecast("1h"), "covariates (price)");
    }

    @Test
    void anEmulatorTakesLabelsSideBySide() {
        Table runs = WAVES.with("a", column(row -> row / 10.0 + 1)).with("b", column(row -> -row / 5.0));
        GaussianProcess model =
                GaussianProcess.fit(runs, Params.labels("a", "b").features("x").expert("emulator"));
        assertThat(means(model.scorer().predictLabels(Map.of("x", 2.05))))
                .containsExactly(new double[] {3.05, -4.1}, within(0.01));
    }

    @Test
    void countsOnANetworkArePerExposure() {
        Table roads = Table.empty().with("from", column(row -> row)).with("to", column(row -> (row + 1) % ROWS));
        Table counts = Table.empty()
                .with("junction", column(row -> row))
                .with("years", column(row -> 1 + row % 2))
                .with("y", column(row -> (row < 30 ? 20 : 60) * (1 + row % 2)));
        GaussianProcess model = GaussianProcess.fit(
                counts, Params.label("y").node("junction").edges(roads).exposure("years"));
        assertThat(model.summary().expert()).isEqualTo("graph");
        assertThat(model.predict(Map.of("junction", 45, "years", 10)).mean()).isCloseTo(600, within(60.0));
    }

    @Test
    void badInputIsRefusedWithItsNameAndARemedy() {
        assertRefused(() -> WAVES.with("z", new double[3]), "'z' has 3 values", "60 rows");
        assertRefused(() -> WAVES.with("x", new double[ROWS]), "'x' already");
        assertRefused(() -> QUICK.handleInvalid("keep"), "'error' or 'skip'");
        assertRefused(WAVES, Params.label("yy"), "no column 'yy'", "param label", "Did you mean 'y'?");
        assertRefused(WAVES, Params.labels(), "names no column");
        assertRefused(WAVES, QUICK.features("x", "y"), "'y' is both the label and a feature");
        assertRefused(WAVES, QUICK.features(), "no features");
        assertRefused(WAVES, QUICK.weight("y"), "'y' is named twice", "label and weight");
        assertRefused(WAVES, QUICK.weight("kind"), "'kind'", "param weight", "Convert it to numbers");
        assertRefused(WAVES, QUICK.space("kind"), "'kind'", "param space");
        assertRefused(WAVES, QUICK.time("kind"), "'kind'", "param time", "java.time");
        assertRefused(WAVES, QUICK.series("shop"), "no column 'shop'", "param series");
        assertRefused(WAVES, Params.labels("x", "y"), "Several labels need the param time");
        assertRefused(WAVES, QUICK.expert("matren"), "Did you mean 'matern'?");
        assertRefused(WAVES, QUICK.expertOption("colour", 1), "colour");
        assertRefused(WAVES, QUICK.maxExpertRows(-1), "maxExpertRows is -1");
        assertRefused(
                WAVES.with("z", column(row -> row == 9 ? "n/a" : row)),
                QUICK,
                "'z' holds both numbers and text",
                "'n/a'");
        assertRefused(WAVES.with("z", Collections.nCopies(ROWS, new int[1])), QUICK, "'z' holds a int[]", "Convert it");
        assertRefused(
                WAVES.with("z", column(row -> row == 9 ? null : row)),
                Params.label("z"),
                "'z' holds a missing",
                "handleInvalid");
        assertRefused(Table.empty().with("x", new double[0]).with("y", new double[0]), QUICK, "no rows");
    }

    private static void assertRefused(Table table, Params params, String... words) {
        assertRefused(() -> GaussianProcess.fit(table, params), words);
    }

    private static void assertRefused(ThrowingCallable call, String... words) {
        assertThatThrownBy(call).isInstanceOf(InvalidInputException.class).hasMessageContainingAll(words);
    }
}
