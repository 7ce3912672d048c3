package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.kernels.data.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RareAndManyClassesTest {
    @TempDir
    Path folder;

    @Test
    void aSharpRuleGetsProbabilitiesAsSureAsItsRowsAllow() {
        IntFunction<Table> rows = seed -> Tables.of(3000, seed, (row, random) -> {
            int dose = random.nextInt(240);
            int age = random.nextInt(10);
            return Map.of(
                    "dose",
                    dose,
                    "age",
                    age,
                    "noise",
                    random.nextDouble(),
                    "y",
                    dose > 201 && age > 5 ? "harm" : "none");
        });
        GaussianProcess model = GaussianProcess.fit(rows.apply(1), Params.label("y"));
        assertThat(Tables.logLoss(model, rows.apply(2))).isLessThan(0.004);
        assertThat(model.classify(Map.of("dose", 50, "age", 2, "noise", 0.5)).probability("harm"))
                .isLessThan(5e-4);
    }

    @Test
    void equalEffectsOnARareCountAreAboutEquallyImportant() {
        Table rows = Tables.of(20_000, 1, (row, random) -> {
            double[] x = Vectors.of(4, at -> random.nextGaussian());
            return Map.of(
                    "a",
                    x[0],
                    "b",
                    x[1],
                    "c",
                    x[2],
                    "idle",
                    x[3],
                    "y",
                    random.nextDouble() < 0.015 * Math.exp(0.4 * (x[0] + x[1] + x[2])) ? 1 : 0);
        });
        Map<String, Double> importances =
                GaussianProcess.fit(rows, Params.label("y").expert("boosted")).importances();
        assertThat(Stream.of("a", "b", "c").map(importances::get))
                .allSatisfy(share -> assertThat(share).isBetween(0.2, 0.45));
        assertThat(importances.get("idle")).isLessThan(0.08);
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "matern"})
    void aCategoryTellsMoreClassesApartThanItHasEffects(String expert) throws IOException {
        IntFunction<Table> rows = seed -> Tables.of(1600, seed, (row, random) -> {
            int product = random.nextInt(40);
            double x = random.nextDouble();
            return Map.of("product", "p" + product, "x", x, "y", "c" + product / 4 + (x > 0.5 ? "high" : "low"));
        });
        Params params = Params.label("y").expert(expert);
        GaussianProcess model = Tables.reopened(
                GaussianProcess.fit(rows.apply(1), expert.equals("auto") ? params.expertOption("stages", 150) : params),
                folder);
        // Guessing would cost 3.
        assertThat(Tables.logLoss(model, rows.apply(2))).isLessThan(0.25);
    }

    @Test
    void aLargeTableIsBoostedByOneSoftmaxToo() {
        IntFunction<Table> rows = count -> Tables.of(count, count, (row, random) -> {
            double x = random.nextDouble();
            double z = random.nextDouble();
            return Map.of(
                    "x",
                    x,
                    "z",
                    z,
                    "y",
                    "c" + (random.nextInt(10) == 0 ? random.nextInt(4) : (x > 0.3 ? 2 : 0) + (z > 0.6 ? 1 : 0)));
        });
        GaussianProcess model = GaussianProcess.fit(
                rows.apply(70_000), Params.label("y").expert("boosted").expertOption("stages", 64));
        double entropy = -0.925 * Math.log(0.925) - 0.075 * Math.log(0.025);
        assertThat(Tables.logLoss(model, rows.apply(20_000))).isCloseTo(entropy, within(0.02));
    }
}
