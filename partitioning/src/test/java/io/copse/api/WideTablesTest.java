package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.kernels.data.Vectors;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WideTablesTest {
    private static final Params QUICK = Params.label("y").expertOption("stages", 200);

    @TempDir
    Path folder;

    /** Of 400 numbers one has a bend and two act only together, so that none correlates with the label. */
    private static Table rows(int count, long seed) {
        return Tables.of(count, seed, (row, random) -> {
            double[] x = random.doubles(400, -1, 1).toArray();
            Map<String, Double> values = new HashMap<>();
            IntStream.range(0, x.length).forEach(at -> values.put("x" + at, at % 2 == 0 || x[at] > 0.8 ? x[at] : 0));
            values.put("y", 2 * x[10] * x[10] + 3 * x[20] * x[30] + 0.1 * random.nextGaussian());
            return values;
        });
    }

    @Test
    void screeningFindsWhatNoCorrelationShows() throws IOException {
        GaussianProcess model = Tables.reopened(GaussianProcess.fit(rows(1600, 1), QUICK), folder);

        assertThat(model.summary().choices().get("screening")).startsWith("32 of 400 numbers");
        assertThat(Tables.rmse(model, rows(200, 2))).isLessThan(0.2);
        assertThat(model.importances()).hasSize(400);
        assertThat(Stream.of("x10", "x20", "x30")
                        .mapToDouble(model.importances()::get)
                        .sum())
                .isBetween(0.95, 1 + 1e-9);
    }

    @Test
    void manyWeakEffectsAddUpThoughFewAreKept() {
        IntFunction<Table> rows = seed -> Tables.of(1500, seed, (row, random) -> {
            Map<String, Double> values = new HashMap<>();
            double[] x = Vectors.of(300, at -> random.nextInt(20) == 0 ? 1 : 0);
            IntStream.range(0, x.length).forEach(at -> values.put("x" + at, x[at]));
            values.put(
                    "y",
                    IntStream.range(0, x.length)
                            .mapToDouble(at -> at % 2 == 0 ? x[at] : -x[at])
                            .sum());
            return values;
        });
        // The label's deviation is 3.8.
        assertThat(Tables.rmse(GaussianProcess.fit(rows.apply(1), QUICK.expert("boosted")), rows.apply(2)))
                .isLessThan(0.5);
    }

    @Test
    void indicatorsOfMoreLevelsThanAreKeptStillTellEachLevel() {
        Table rows = Tables.of(3600, 1, (row, random) -> {
            Map<String, Double> values = new HashMap<>();
            IntStream.range(0, 300).forEach(at -> values.put("x" + at, at == row % 300 ? 1.0 : 0));
            values.put("y", new SplittableRandom(row % 300).nextGaussian());
            return values;
        });
        assertThat(Tables.rmse(GaussianProcess.fit(rows, QUICK.expert("boosted")), rows))
                .isLessThan(0.2);
    }

    @Test
    void theOrderOfTheColumnsDoesNotMatter() {
        Table rows = rows(300, 1);
        List<String> names = new ArrayList<>(rows.names().subList(0, 400));
        Collections.shuffle(names, new Random(1));
        Params params = QUICK.expert("boosted");
        assertThat(Tables.means(GaussianProcess.fit(rows, params.features(names.toArray(String[]::new))), rows))
                .containsExactly(Tables.means(GaussianProcess.fit(rows, params), rows));
    }

    @Test
    void aWildValueIsRefusedByNameOrItsRowSkippedWhole() {
        Table rows = rows(100, 1).with("wild", Vectors.of(100, row -> row == 7 ? Double.POSITIVE_INFINITY : 0));
        assertThatThrownBy(() -> GaussianProcess.fit(rows, QUICK)).hasMessageContainingAll("'wild'", "infinite");
        List<Map<String, Object>> tame = new ArrayList<>(rows.rows());
        tame.remove(7);
        Params params = QUICK.expert("boosted")
                .features(
                        rows.names().stream().filter(name -> !name.equals("y")).toArray(String[]::new));
        assertThat(Tables.means(GaussianProcess.fit(rows, params.handleInvalid("skip")), rows))
                .containsExactly(Tables.means(GaussianProcess.fit(Table.ofRows(tame), params), rows));
    }
}
