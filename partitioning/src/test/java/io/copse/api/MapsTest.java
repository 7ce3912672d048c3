package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.TrainingSummary;
import io.copse.kernels.data.Spread;
import io.copse.kernels.data.Vectors;
import io.copse.kernels.linalg.Cholesky;
import io.copse.kernels.linalg.Triangle;
import io.copse.scorer.Average;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MapsTest {
    private static final Params PLACED = Params.label("y").space("lat", "lon");
    private static final Table GLOBE = globe();
    private static final GaussianProcess ON_GLOBE = GaussianProcess.fit(GLOBE, PLACED);

    @Test
    void onePlaceHasOneAnswerAndTheModelIsSaved(@TempDir Path folder) throws IOException {
        ON_GLOBE.save(folder.resolve("model"));
        GaussianProcess loaded = GaussianProcess.load(folder.resolve("model"));
        Prediction east = ON_GLOBE.predict(Map.of("lon", 180, "lat", 0));
        Prediction west = loaded.predict(Map.of("lon", -180, "lat", 0));

        assertThat(west.mean()).isEqualTo(east.mean()).isCloseTo(-1, within(0.15));
        assertThat(west.variance()).isEqualTo(east.variance());
        assertThat(loaded.predict(Map.of("lon", 10, "lat", 90)).mean())
                .isEqualTo(loaded.predict(Map.of("lon", 250, "lat", 90)).mean());
        assertThat(loaded.summary().choices())
                .containsEntry("map", "on the sphere, with longitude lon and latitude lat");
        assertThat(loaded.summary().choices().get("validation")).contains("block");
        assertThat(loaded.summary().choices().get("blend"))
                .endsWith("boosted skipped")
                .doesNotContain("tree");
        assertThat((Double) loaded.scorer()
                        .similarRows(GLOBE.rows().get(0), 1)
                        .get(0)
                        .values()
                        .get("lon"))
                .isCloseTo((Double) GLOBE.column("lon").get(0), within(1e-6));
        assertThatThrownBy(() -> loaded.predict(Map.of("lon", 0, "lat", 120))).hasMessageContaining("'lat' holds 120");
    }

    /** An exponential field of practical range 600 m, partial sill 9 and nugget 1, on a strip five times as long as wide. */
    @Test
    void theVariogramIsInTheUsersUnits() {
        Random random = new Random(1);
        int count = 300;
        double[] x = random.doubles(count, 500_000, 504_000).toArray();
        double[] north = random.doubles(count, 0, 800).toArray();
        Triangle covariance = Triangle.zeros(count);
        for (int j = 0; j < count; j++) {
            for (int i = 0; i <= j; i++) {
                covariance.set(
                        i, j, 9 * Math.exp(-Math.hypot(x[i] - x[j], north[i] - north[j]) / 200) + (i == j ? 1 : 0));
            }
        }
        double[] y =
                Cholesky.of(covariance).upper().transposed().times(Vectors.of(count, row -> random.nextGaussian()));

        Map<String, String> choices = GaussianProcess.fit(
                        Table.empty().with("x", x).with("north", north).with("y", y),
                        Params.label("y").space("x", "north"))
                .summary()
                .choices();

        assertThat(Double.parseDouble(choices.get("range"))).isBetween(300.0, 900.0);
        assertThat(Double.parseDouble(choices.get("sill")))
                .isCloseTo(Math.pow(Spread.of(y).deviation(), 2), withinPercentage(25));
        assertThat(Double.parseDouble(choices.get("nugget"))).isBetween(0.2, 3.0);
    }

    @Test
    void degreesAreKnownByNameAndValueOrByTheOption() {
        assertThat(fitted("x", "y", 1, "auto").choices().get("map")).startsWith("on a plane");
        assertThat(fitted("x", "y", 1, "sphere").choices().get("map")).endsWith("longitude x and latitude y");
        assertThat(fitted("siteLat", "site_lng", 1, "auto").choices().get("map"))
                .endsWith("longitude site_lng and latitude siteLat");
        assertThat(fitted("lon", "lat", 1, "plane").choices().get("map")).startsWith("on a plane");
        assertThat(fitted("lon", "lat", 1, "none").choices()).doesNotContainKey("map");
        assertThat(fitted("lon", "lat", 1000, "auto").warnings()).anyMatch(warning -> warning.contains("'lon' holds"));
        assertThatThrownBy(() -> fitted("x", "y", 1000, "sphere")).hasMessageContaining("beyond 360 degrees");
        assertThatThrownBy(() -> GaussianProcess.fit(GLOBE, Params.label("y").expertOption("distance", "plane")))
                .hasMessageContaining("--space");
    }

    @Test
    void covariatesCountAndAPlaceMayBeMissing() {
        Random random = new Random(2);
        double[] lon = random.doubles(60, 5, 6).toArray();
        double[] height = random.doubles(60).toArray();
        double[] y = Vectors.of(60, row -> Math.sin(3 * lon[row]) + 4 * height[row] + 0.05 * random.nextGaussian());
        lon[0] = Double.NaN;
        GaussianProcess model = GaussianProcess.fit(
                Table.empty()
                        .with("lon", lon)
                        .with("lat", random.doubles(60, 50, 51).toArray())
                        .with("height", height)
                        .with("y", y),
                PLACED);

        assertThat(model.predict(Map.of("lon", 5.5, "lat", 50.5, "height", 0.8)).mean())
                .isCloseTo(Math.sin(16.5) + 3.2, within(0.2));
    }

    /** The grid is too large for one matrix, and its first row is not, so both ways of each computation meet. */
    @Test
    void averagesAndDrawsOfALargeGridAgree() {
        Table grid = Table.empty()
                .with("lon", Vectors.of(2500, at -> 150 + 1.2 * (at % 50)))
                .with("lat", Vectors.of(2500, at -> Math.floorDiv(at, 50) - 25));
        List<Prediction> cells = ON_GLOBE.predict(grid);
        double[][] draws = ON_GLOBE.scorer().sample(grid.rows(), 500, 7);

        for (Average average : List.of(
                ON_GLOBE.average(grid), ON_GLOBE.averages(grid, "lat", "").get(0))) {
            List<Prediction> own = cells.subList(0, average.rows());
            double noise = own.stream()
                            .mapToDouble(cell -> cell.variance() - cell.latentVariance())
                            .sum()
                    / own.size()
                    / own.size();
            Spread drawn = Spread.of(Vectors.of(
                    draws.length,
                    draw -> Spread.of(Arrays.copyOf(draws[draw], own.size())).mean()));
            assertThat(average.mean())
                    .isCloseTo(
                            own.stream().mapToDouble(Prediction::mean).average().orElseThrow(), within(1e-9));
            assertThat(Math.sqrt(average.variance() - noise)).isCloseTo(drawn.deviation(), withinPercentage(10));
        }
    }

    @Test
    void weightsChooseWhatCounts() {
        Table cells = Table.empty()
                .with("lon", new double[] {0, 90})
                .with("lat", new double[2])
                .with("area", new double[] {3, 0});
        Average average = ON_GLOBE.averages(cells, "", "area").get(0);

        assertThat(average.variance()).isCloseTo(ON_GLOBE.predict(cells).get(0).variance(), within(1e-12));
        assertThatThrownBy(() -> ON_GLOBE.averages(cells, "lon", "area"))
                .hasMessageContaining("every row of region '90'");
        assertThatThrownBy(() -> ON_GLOBE.averages(cells.with("w", new double[] {1, -1}), "", "w"))
                .hasMessageContaining("'w' holds -1.0 in row 2");
        assertThatThrownBy(() -> ON_GLOBE.averages(cells, "areas", "")).hasMessageContaining("no column 'areas'");
    }

    private static TrainingSummary fitted(String first, String second, double unit, String distance) {
        Random random = new Random(3);
        Table table = Table.empty()
                .with(first, random.doubles(3, 0, 50 * unit).toArray())
                .with(second, random.doubles(3, 0, 50 * unit).toArray())
                .with("z", random.doubles(3).toArray());
        return GaussianProcess.fit(table, Params.label("z").space(first, second).expertOption("distance", distance))
                .summary();
    }

    private static Table globe() {
        Random random = new Random(0);
        double[] lon = random.doubles(150, -180, 180).toArray();
        double[] lat = random.doubles(150, -70, 70).toArray();
        return Table.empty()
                .with("lon", lon)
                .with("lat", lat)
                .with(
                        "y",
                        Vectors.of(
                                150,
                                row -> Math.cos(Math.toRadians(lon[row])) * Math.cos(Math.toRadians(lat[row]))
                                        + 0.1 * random.nextGaussian()));
    }
}
