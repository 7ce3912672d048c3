package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.scorer.Explanation;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Policies whose risk is five times as high where the driver is young and the car is fast, and only there. */
class RatesTest {
    private static final Params PARAMS = Params.label("y").exposure("years").expertOption("members", 2);

    private static Table policies(int count, double base, ToDoubleFunction<SplittableRandom> size) {
        return Tables.of(count, 1, (row, random) -> {
            double years = random.nextDouble(0.01, 1);
            int young = random.nextInt(2);
            int fast = random.nextInt(2);
            double total = 0;
            for (double time = random.nextExponential();
                    time < years * base * (1 + 4 * young * fast);
                    time += random.nextExponential()) {
                total += size.applyAsDouble(random);
            }
            return Map.of("young", young, "fast", fast, "years", years, "y", total);
        });
    }

    private static Prediction policy(GaussianProcess model, int young, int fast, double years) {
        return model.predict(Map.of("young", young, "fast", fast, "years", years));
    }

    private static void assertBalanced(GaussianProcess model, Table rows) {
        assertThat(Arrays.stream(Tables.means(model, rows)).sum())
                .isCloseTo(
                        rows.column("y").stream()
                                .mapToDouble(label -> ((Number) label).doubleValue())
                                .sum(),
                        withinPercentage(1));
    }

    @Test
    void countsKeepTheirInteractionAndGrowWithTheExposure(@TempDir Path folder) throws IOException {
        Table rows = policies(2000, 0.5, random -> 1);
        GaussianProcess model = Tables.reopened(GaussianProcess.fit(rows, PARAMS), folder);

        assertThat(model.summary().choices()).containsEntry("objective", "poisson");
        assertThat(policy(model, 1, 1, 1).mean()).isCloseTo(2.5, withinPercentage(12));
        assertThat(policy(model, 1, 0, 1).mean()).isCloseTo(0.5, withinPercentage(25));
        assertThat(policy(model, 1, 1, 30).mean())
                .isCloseTo(30 * policy(model, 1, 1, 1).mean(), withinPercentage(1e-6));
        Map<String, Integer> fleet = Map.of("young", 1, "fast", 0, "years", 30);
        Explanation why = model.explain(fleet);
        assertThat(why.contributions().get("fast")).isNegative();
        assertThat(why.contributions().values().stream().reduce(why.baseline(), Double::sum))
                .isCloseTo(model.predict(fleet).mean(), withinPercentage(1e-6));
        assertThat(model.scorer().explainInterval(fleet).unfamiliarFeature()).isEmpty();
        assertThat(model.scorer()
                        .explainInterval(Map.of("young", 1, "fast", 9, "years", 30))
                        .unfamiliarFeature())
                .contains("fast");
        assertThat(policy(model, 1, 9, 30).upper(0.95))
                .isGreaterThan(1.3 * policy(model, 1, 1, 30).upper(0.95));
        assertBalanced(model, rows);
    }

    @Test
    void heavyAmountsAddUpToTheirLabels() {
        Table rows = policies(2000, 0.2, random -> Math.rint(1000 * Math.exp(random.nextGaussian())));
        GaussianProcess model = GaussianProcess.fit(rows, PARAMS);

        assertThat(model.summary().choices()).containsEntry("objective", "tweedie");
        assertThat(policy(model, 1, 1, 1).mean() / policy(model, 0, 1, 1).mean())
                .isBetween(3.0, 8.0);
        assertThat(policy(model, 1, 1, 1).cdf(0)).isBetween(0.3, 0.65);
        assertThat(Tables.coverage(model, rows)).isBetween(0.95, 0.995);
        assertBalanced(model, rows);
    }

    @Test
    void positiveAmountsAreGammaAndBadLabelsAreRefused() {
        Table rows = policies(200, 2000, random -> 3.3 * random.nextExponential());
        GaussianProcess model =
                GaussianProcess.fit(rows, Params.label("y").exposure("years").expert("boosted"));

        assertThat(model.summary().choices()).containsEntry("objective", "gamma");
        assertThat(policy(model, 1, 1, 1).mean()).isCloseTo(33_000, withinPercentage(5));
        assertThat(model.summary().choices().get("blend")).startsWith("boosted");
        assertThatThrownBy(() -> GaussianProcess.fit(policies(50, 1, random -> -1), PARAMS))
                .hasMessageContainingAll("'years'", "negative");
        assertThatThrownBy(() -> GaussianProcess.fit(policies(50, 1, random -> 0), PARAMS))
                .hasMessageContaining("no label is above zero");
        assertThatThrownBy(() ->
                        GaussianProcess.fit(policies(50, 1, random -> 1), PARAMS.expertOption("objective", "gamma")))
                .hasMessageContaining("some are zero");
    }

    @Test
    void anOptionOfTheAdditiveExpertStillChoosesIt() {
        assertThat(GaussianProcess.fit(
                                policies(60, 2, random -> 1),
                                Params.label("y").exposure("years").expertOption("knots", 2))
                        .summary()
                        .expert())
                .isEqualTo("doubly-sparse");
    }
}
