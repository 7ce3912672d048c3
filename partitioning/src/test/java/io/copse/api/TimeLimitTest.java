package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each limit has either passed before the fit starts or is never reached, so the machine's speed does not matter. */
class TimeLimitTest {
    private static final String LEFT_OUT = "to leave out, for the time limit";
    private static final Params HURRIED = Params.label("y").timeLimit(1e-9);

    private static Table rows(int count, long seed, DoubleFunction<Object> label) {
        return Tables.of(count, seed, (row, random) -> {
            double x = random.nextDouble(-2, 2);
            return Map.of(
                    "x",
                    x,
                    "lon",
                    x,
                    "lat",
                    random.nextDouble(),
                    "years",
                    1,
                    "y",
                    label.apply(x * x + 0.3 * random.nextGaussian()));
        });
    }

    @Test
    void withNoTimeAFewTreesStillGiveHonestIntervals(@TempDir Path folder) throws IOException {
        GaussianProcess model = Tables.reopened(GaussianProcess.fit(rows(600, 1, y -> y), HURRIED), folder);

        assertThat(model.summary().choices().get(LEFT_OUT)).contains("further boosted trees", "local experts");
        assertThat(Tables.rmse(model, rows(1000, 2, y -> y))).isLessThan(0.45);
        assertThat(Tables.coverage(model, rows(1000, 2, y -> y))).isBetween(0.92, 0.98);
    }

    @Test
    void soDoClassesLaterRowsRatesAndMaps() {
        Table numbers = rows(300, 1, y -> Math.abs(y));
        for (Params params : List.of(
                HURRIED.orderedBy("lat"),
                HURRIED.exposure("years"),
                HURRIED.space("lon", "lat"),
                HURRIED.increasing("lat"))) {
            assertThat(Tables.rmse(GaussianProcess.fit(numbers, params), numbers))
                    .isLessThan(0.7);
        }
        Table classes = rows(300, 1, y -> y > 1 ? "high" : "low");
        assertThat(Tables.logLoss(GaussianProcess.fit(classes, HURRIED), classes))
                .isLessThan(0.4);
    }

    @Test
    void aLimitThatIsNotReachedLeavesNothingOut() {
        Table train = rows(300, 1, y -> y);
        Params params = Params.label("y").expertOption("members", 2).expertOption("stages", 50);
        GaussianProcess model = GaussianProcess.fit(train, params.timeLimit(1e6));

        assertThat(model.summary().choices()).doesNotContainKey(LEFT_OUT);
        assertThat(Tables.means(model, train)).isEqualTo(Tables.means(GaussianProcess.fit(train, params), train));
    }

    @Test
    void aBadLimitAndAnExpertThatCannotStopAreRefused() {
        Table train = rows(20, 1, y -> y);
        assertThatThrownBy(() -> GaussianProcess.fit(train, HURRIED.timeLimit(-1)))
                .hasMessageContainingAll("--time-limit", "-1");
        assertThatThrownBy(() -> GaussianProcess.fit(train, HURRIED.expert("matern")))
                .hasMessageContainingAll("'matern'", "--time-limit");
    }
}
