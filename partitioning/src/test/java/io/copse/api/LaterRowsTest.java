package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Indices;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LaterRowsTest {
    private static final LocalDate FIRST = LocalDate.of(2024, 1, 1);

    @TempDir
    Path folder;

    /** Ten rows a day share that day's weather, which no later row knows. */
    private static Table days(int from, int count, long seed) {
        return Tables.of(10 * count, seed, (row, random) -> {
            int day = from + row / 10;
            double x = random.nextDouble();
            return Map.of(
                    "day",
                    FIRST.plusDays(day),
                    "x",
                    x,
                    "y",
                    3 * x + 0.5 * new SplittableRandom(day).nextGaussian() + 0.1 * random.nextGaussian());
        });
    }

    private static Table years(int from, int count, long seed) {
        return Tables.of(60 * count, seed, (row, random) -> {
            int year = from + row / 60;
            double x = random.nextDouble();
            return Map.of(
                    "year", year, "x", x, "y", 0.3 * (year - 2000) + (x > 0.5 ? 1 : -1) + 0.1 * random.nextGaussian());
        });
    }

    @Test
    void laterRowsGetIntervalsThatHoldAndRowsWithinKeepTheirAccuracy() throws IOException {
        GaussianProcess model = GaussianProcess.fit(days(0, 200, 1), Params.label("y"));
        Table later = days(200, 60, 2);

        assertThat(Tables.rmse(model, days(0, 200, 3))).isLessThan(0.2);
        assertThat(Tables.rmse(model, later)).isLessThan(0.65);
        assertThat(Tables.coverage(model, later)).isBetween(0.9, 1.0);
        assertThat(model.summary().laterRmse()).isCloseTo(Tables.rmse(model, later), withinPercentage(25));
        assertThat(model.summary().toString())
                .contains(
                        "Held-out rows: RMSE", "Later rows: RMSE", "'day' from 2024-06-09 on", "Later rows are harder");
        GaussianProcess reopened = Tables.reopened(model, folder);
        assertThat(Tables.means(reopened, later)).containsExactly(Tables.means(model, later));
        assertThat(reopened.summary().laterRmse()).isEqualTo(model.summary().laterRmse());

        List<Map<String, ?>> leads = Stream.of(201, 300, 100, 2000)
                .<Map<String, ?>>map(day -> Map.of("day", FIRST.plusDays(day), "x", 0.5))
                .toList();
        double[] variances = model.scorer().predictAll(leads).stream()
                .mapToDouble(Prediction::variance)
                .toArray();
        assertThat(Indices.ascending(variances)).containsExactly(2, 0, 1, 3);
        assertThat(variances)
                .containsExactly(leads.stream()
                        .mapToDouble(row -> model.predict(row).variance())
                        .toArray());
    }

    @Test
    void treesFollowATrendThatWentOnInTheTrial() {
        Params trees = Params.label("y").expert("boosted");
        GaussianProcess flat = GaussianProcess.fit(years(2000, 20, 1), trees);
        GaussianProcess ordered = GaussianProcess.fit(years(2000, 20, 1), trees.orderedBy("year"));

        assertThat(flat.summary().laterRmse()).isNaN();
        assertThat(Tables.rmse(ordered, years(2020, 3, 2))).isLessThan(0.35 * Tables.rmse(flat, years(2020, 3, 2)));
        assertThat(Tables.means(ordered, years(2000, 20, 3))).containsExactly(Tables.means(flat, years(2000, 20, 3)));
    }

    @Test
    void classesAreLessSureOfLaterRowsIfTheTrialSaysSo() throws IOException {
        IntFunction<Table> rows = from -> Tables.of(
                1200,
                from,
                (row, random) -> Map.of(
                        "day",
                        FIRST.plusDays(from + row / 8),
                        "x",
                        random.nextDouble(),
                        "y",
                        "abc"
                                .substring(new SplittableRandom(from + row / 8).nextInt(3))
                                .substring(0, 1)));
        GaussianProcess model = Tables.reopened(
                GaussianProcess.fit(rows.apply(0), Params.label("y").expertOption("stages", 100)), folder);

        assertThat(Tables.logLoss(model, rows.apply(0))).isLessThan(0.6);
        assertThat(Tables.logLoss(model, rows.apply(150))).isLessThan(1.2 * Math.log(3));
        assertThat(model.summary().laterAccuracy()).isLessThan(0.7);
    }

    @Test
    void aSubjectWhoseValuesWillBeNewIsNamedAndAKindThatRecursIsNot() {
        Table storms = Tables.of(
                900,
                1,
                (row, random) -> Map.of(
                        "year",
                        row / 60,
                        "storm",
                        "s" + row / 10,
                        "coast",
                        "c" + row % 30,
                        "y",
                        new SplittableRandom(row / 10).nextGaussian() + row % 30 / 10.0 + 0.1 * random.nextGaussian()));
        Params params = Params.label("y").expert("tree").orderedBy("year");

        assertThat(GaussianProcess.fit(storms, params).summary().warnings())
                .filteredOn(warning -> warning.contains("--group"))
                .singleElement()
                .asString()
                .contains("'storm'", "100% of the later rows");
        assertThat(GaussianProcess.fit(storms, params.group("storm")).summary().warnings())
                .noneMatch(warning -> warning.contains("--group"));
    }

    @Test
    void whatTheEarlierRowsLackDoesNotUpsetTheTrial() {
        List<IntFunction<Object>> labels = List.of(
                row -> 3.0,
                row -> row < 160 ? 0.0 : Math.sin(row),
                row -> row < 160 ? Math.sin(row) : 0.0,
                row -> row < 160 ? "old" : "new",
                row -> row < 160 ? "c" + row % 2 : "new");
        for (IntFunction<Object> label : labels) {
            Table rows = Tables.of(
                    200,
                    1,
                    (row, random) -> Map.of(
                            "day",
                            row % 50 == 0 ? (Object) Double.NaN : FIRST.plusDays(row),
                            "late",
                            row < 160 ? Double.NaN : random.nextDouble(),
                            "kind",
                            row < 160 ? "a" : "b" + row % 9,
                            "y",
                            label.apply(row)));
            GaussianProcess model = GaussianProcess.fit(rows, Params.label("y").expertOption("stages", 20));
            Map<String, ?> query = Map.of("day", FIRST.plusDays(230), "late", 0.5, "kind", "b1");
            assertThat(model.summary().laterNll())
                    .as(model.summary().toString())
                    .isFinite();
            assertThat(
                            model.summary().classes().isEmpty()
                                    ? model.predict(query).variance()
                                    : model.classify(query).uncertainty())
                    .isFinite()
                    .isNotNegative();
        }
    }

    @Test
    void anOrderThatCannotBeUsedIsRefusedOrWarnedOf() {
        Table rows = years(2000, 2, 1).with("kind", Collections.nCopies(120, "a"));
        assertThatThrownBy(() -> GaussianProcess.fit(rows, Params.label("y").orderedBy("kind")))
                .hasMessageContainingAll("'kind'", "number, date or timestamp");
        assertThatThrownBy(() -> GaussianProcess.fit(
                        rows, Params.label("y").orderedBy("year").expert("forest")))
                .hasMessageContainingAll("forest", "--ordered-by");
        assertThatThrownBy(() -> GaussianProcess.fit(rows, Params.label("y").orderedBy("y")))
                .hasMessageContainingAll("'y'", "not a feature");
        assertThat(GaussianProcess.fit(rows, Params.label("y").expert("tree").orderedBy("year"))
                        .summary()
                        .warnings())
                .anyMatch(warning -> warning.contains("'year' orders the rows"));
    }
}
