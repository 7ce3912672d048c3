package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BoundsTest {
    private static final double OPEN = Double.POSITIVE_INFINITY;

    /** Marks out of 100, which crowd towards the top. */
    private static final Table MARKS = Tables.of(
            150,
            1,
            (row, random) -> Map.of("x", row / 30.0, "y", 100 / (1 + Math.exp(-row / 30.0 - random.nextGaussian()))));

    private static final Table SHARES = Tables.of(
            80, 2, (row, random) -> Map.of("t", row, "y", 0.55 + 0.005 * row + 0.005 * random.nextGaussian()));

    @TempDir
    Path folder;

    @Test
    void everythingThatATablePredictsStaysInside() throws IOException {
        Params bounded = Params.label("y").expert("matern").bounds(0, 100);
        List<Map<String, Double>> rows =
                Stream.of(4.0, 5.0, 9.0).map(x -> Map.of("x", x)).toList();
        for (Params params : List.of(bounded, bounded.likelihood("gaussian"))) {
            GaussianProcess model = Tables.reopened(GaussianProcess.fit(MARKS, params), folder);

            assertThat(model.scorer().predictAll(rows)).allSatisfy(predicted -> {
                assertThat(predicted.mean()).isStrictlyBetween(predicted.quantile(0.025), 100.0);
                assertThat(predicted.quantile(0.999)).isEqualTo(100);
            });
            assertThat(Arrays.stream(model.scorer().sample(rows, 500, 1))
                            .flatMapToDouble(Arrays::stream)
                            .max())
                    .hasValue(100);
            assertThat(Tables.coverage(model, MARKS)).isBetween(0.9, 1.0);
        }
    }

    @Test
    void aRisingShareStaysBelowOneUnlessItsTopIsLeftOpen() {
        Params params = Params.label("y").time("t");

        assertThat(GaussianProcess.fit(SHARES, params).forecast("40")).allSatisfy(forecast -> {
            assertThat(forecast.prediction().quantile(0.999)).isLessThanOrEqualTo(1);
            assertThat(forecast.prediction().mean())
                    .isStrictlyBetween(forecast.prediction().quantile(0.025), 1.0);
        });
        assertThat(GaussianProcess.fit(SHARES, params.bounds(0, OPEN))
                        .forecast("40")
                        .get(39)
                        .prediction()
                        .mean())
                .isGreaterThan(1.05);
    }

    @Test
    void refusesBoundsThatCannotHold() {
        Params params = Params.label("y");

        assertThatThrownBy(() -> GaussianProcess.fit(MARKS, params.bounds(-OPEN, 90)))
                .hasMessageContainingAll("'y' holds 99.", "above the bound 90");
        assertThatThrownBy(
                        () -> GaussianProcess.fit(MARKS, params.bounds(0, 100).likelihood("gamma")))
                .hasMessageContaining("range of its own");
        assertThatThrownBy(() -> params.bounds(1, 1)).hasMessageContaining("lower first");
    }
}
