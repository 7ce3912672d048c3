package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Vectors;
import io.copse.scorer.Origins;
import io.copse.scorer.Plan;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Weekly sales of two items in six shops, which this week's price lowers and last week's raises, and which all share each week's luck. */
class PlanningTest {
    private static final int SHOPS = 6;
    private static final int WEEKS = 70;
    private static final int AHEAD = 8;
    private static final int ODD_WEEK = 30;
    private static final LocalDate START = LocalDate.of(2022, 1, 3);
    private static final Params PARAMS = Params.label("y").time("week").series("shop", "item");
    private static final Table PAST = sales(0, WEEKS);
    private static final Table FUTURE = sales(WEEKS, WEEKS + AHEAD);
    private static final GaussianProcess MODEL = GaussianProcess.fit(PAST, PARAMS);

    @Test
    void pathsFollowEachRowsOwnDistribution() {
        Table paths = MODEL.paths(Plan.ofFutureRows(), FUTURE);
        Map<String, ?> query = FUTURE.rows().get(FUTURE.rows().size() - 1);
        Prediction expected = MODEL.predict(FUTURE).get(FUTURE.rows().size() - 1);

        double[] values = numbers(
                where(
                        paths,
                        row -> Stream.of("shop", "item", "week")
                                .allMatch(name -> query.get(name).equals(row.get(name)))),
                "value");

        assertThat(paths.names()).containsExactly("shop", "item", "week", "path", "value");
        assertThat(values).hasSize(2000);
        for (double probability : new double[] {0.05, 0.5, 0.95}) {
            assertThat((double) Arrays.stream(values)
                                    .filter(value -> value <= expected.quantile(probability))
                                    .count()
                            / values.length)
                    .isCloseTo(probability, within(0.04));
        }
    }

    @Test
    void totalsAreTheSumsOfTheirPartsPathByPath() {
        Plan plan = Plan.ahead("8").withDraws(5).withSeed(3);
        Table parts = where(
                MODEL.paths(plan, FUTURE),
                row -> "tea".equals(row.get("item"))
                        && Long.valueOf(2).equals(row.get("path"))
                        && !weekOf(row).isBefore(week(WEEKS + 4)));

        Table sums = MODEL.paths(plan.sumOf(4).totalBy("item"), FUTURE);

        assertThat(sums.names()).containsExactly("item", "week", "until", "parts", "path", "value");
        Map<String, ?> sum = sums.rows().get(5 * 2 + 3);
        assertThat(List.of("item", "week", "until", "parts", "path").stream().<Object>map(sum::get))
                .containsExactly("tea", week(WEEKS + 4), week(WEEKS + 7), 4L * SHOPS, 2L);
        assertThat((Double) sum.get("value"))
                .isCloseTo(Arrays.stream(numbers(parts, "value")).sum(), within(1e-8));
        assertThat(numbers(MODEL.paths(plan.withSeed(4), FUTURE), "value"))
                .isNotEqualTo(numbers(MODEL.paths(plan, FUTURE), "value"));
    }

    @Test
    void aTotalAllowsForErrorsThatMoveTogether() {
        List<Prediction> parts = MODEL.predict(where(FUTURE, row -> weekOf(row).equals(week(WEEKS))));

        Table totals = MODEL.totals(Plan.ofFutureRows().totalBy().withQuantiles(0.975), FUTURE);

        assertThat(totals.names())
                .containsExactly("week", "parts", "prediction", "variance", "lower", "upper", "quantile_0.975");
        assertThat(numbers(totals, "prediction")[0])
                .isCloseTo(parts.stream().mapToDouble(Prediction::mean).sum(), within(1e-8));
        // Half of each row's variance is shared, so the truth is 6.5 times the sum of the variances.
        assertThat(numbers(totals, "variance")[0]
                        / parts.stream().mapToDouble(Prediction::variance).sum())
                .isBetween(3.0, 10.0);
        assertThat(numbers(totals, "quantile_0.975")).isEqualTo(numbers(totals, "upper"));
    }

    @Test
    void seriesThatTheModelLacksCountInTheirTotals() {
        Table future = Table.ofRows(Stream.of("s0", "s8", "s9")
                .map(shop -> Map.of("shop", shop, "item", "tea", "week", week(WEEKS), "price", 2.0))
                .toList());
        List<Prediction> parts = MODEL.predict(future);

        Table total = MODEL.totals(Plan.ofFutureRows().totalBy("item"), future);

        assertThat(numbers(total, "prediction"))
                .containsExactly(
                        new double[] {
                            parts.stream().mapToDouble(Prediction::mean).sum()
                        },
                        within(1e-8));
        assertThat(numbers(total, "variance")[0]
                        / parts.stream().mapToDouble(Prediction::variance).sum())
                .isCloseTo(1, within(0.15));
        assertThat(MODEL.paths(Plan.ofFutureRows().withDraws(1), future).column("shop"))
                .isEqualTo(future.column("shop"));
    }

    @Test
    void theOddRowHasTheHighestScore() {
        Table scores = MODEL.anomalies();

        Map<String, ?> oddest = scores.rows().stream()
                .max(Comparator.comparingDouble(row -> (Double) Objects.requireNonNull(row.get("score"))))
                .orElseThrow();

        assertThat(List.of("shop", "item", "week", "unusual").stream().<Object>map(oddest::get))
                .containsExactly("s2", "tea", week(ODD_WEEK), true);
        assertThat(numbers(scores, "actual")).containsExactlyInAnyOrder(numbers(PAST, "y"));
        assertThat(Collections.frequency(scores.column("unusual"), true)).isLessThan(10);
    }

    @Test
    void anUpdateTakesInNewRowsNewSeriesAndCorrections(@TempDir Path folder) throws IOException {
        List<Map<String, ?>> rows = new ArrayList<>(sales(WEEKS, WEEKS + 1).rows());
        rows.add(Map.of("shop", "s2", "item", "tea", "week", week(ODD_WEEK), "price", 2.0, "y", 111.0));
        IntStream.rangeClosed(WEEKS - 5, WEEKS)
                .forEach(at -> rows.add(Map.of(
                        "shop", "a new one", "item", "tea", "week", week(at), "price", 2.0, "y", 300.0 + at % 3)));
        Table later = sales(WEEKS + 1, WEEKS + 2);

        GaussianProcess updated = Tables.reopened(MODEL.update(Table.ofRows(rows)), folder);

        Table held = updated.anomalies();
        assertThat(held.rows()).hasSize(PAST.rows().size() + 2 * SHOPS + 6);
        assertThat(numbers(
                        where(
                                held,
                                row -> "s2".equals(row.get("shop"))
                                        && "tea".equals(row.get("item"))
                                        && weekOf(row).equals(week(ODD_WEEK))),
                        "actual"))
                .containsExactly(111);
        assertThat(updated.predict(Map.of("shop", "a new one", "item", "tea", "week", week(WEEKS + 1), "price", 2.0))
                        .mean())
                .isCloseTo(301, within(15.0));
        // The new key comes first, so every other series has another code.
        assertThat(Tables.means(updated, later)).containsExactly(numbers(later, "y"), within(10.0));
        assertThat(updated.summary().choices()).containsEntry("latest update", "19 rows of 13 series (1 new)");
    }

    @Test
    void aBacktestIsAFitToTheEarlierRowsAlone() {
        List<Map<String, ?>> rows = new ArrayList<>(sales(0, WEEKS + AHEAD + 3).rows());
        rows.add(Map.of("shop", "a new one", "item", "jam", "week", week(WEEKS + 1), "price", 50.0, "y", 1e6));

        Backtest backtest =
                GaussianProcess.backtest(Table.ofRows(rows), PARAMS, Origins.at(List.of(week(WEEKS - 1)), "8w"));

        Table forecasts = backtest.forecasts();
        assertThat(forecasts.names())
                .containsExactly(
                        "shop",
                        "item",
                        "origin",
                        "step",
                        "week",
                        "actual",
                        "prediction",
                        "variance",
                        "lower",
                        "upper",
                        "naive");
        assertThat(numbers(forecasts, "prediction")).containsExactlyInAnyOrder(Tables.means(MODEL, FUTURE));
        assertThat(forecasts.column("step").subList(0, AHEAD))
                .isEqualTo(LongStream.rangeClosed(1, AHEAD).boxed().toList());
        assertThat(numbers(forecasts, "naive")[0]).isEqualTo(numbers(sales(WEEKS - 52, WEEKS - 51), "y")[0]);
        assertThat(numbers(backtest.scoresByHorizon(), "rmse")[2])
                .isCloseTo(
                        rmse(where(forecasts, row -> Long.valueOf(3).equals(row.get("step"))), "prediction"),
                        within(1e-9));
        assertThat(numbers(backtest.scoresBySeries(), "naive_rmse")[0])
                .isCloseTo(rmse(Table.ofRows(forecasts.rows().subList(0, AHEAD)), "naive"), within(1e-9));
        assertThat(backtest.warnings()).anyMatch(warning -> warning.contains("began after an origin"));
    }

    @Test
    void countedOriginsKeepToTheEndsOfMonths() {
        Table months = Tables.of(
                30,
                1,
                (row, random) -> Map.of(
                        "origin",
                        YearMonth.of(2021, 1).plusMonths(row).atEndOfMonth(),
                        "y",
                        10 + random.nextGaussian()));

        Table forecasts = GaussianProcess.backtest(
                        months,
                        Params.label("y").time("origin"),
                        Origins.latest(2, "3mo").every("1"))
                .forecasts();

        assertThat(forecasts.column("origin_").stream().distinct().map(String::valueOf))
                .containsExactly("2023-02-28", "2023-03-31");
        assertThat(numbers(forecasts, "step")).containsExactly(1, 2, 3, 1, 2, 3);
    }

    @Test
    void moreRowsThanOneThreadTakesAreStillAskedTogether() {
        List<Map<String, ?>> rows =
                new ArrayList<>(Collections.nCopies(8150, PAST.rows().get(0)));
        rows.addAll(FUTURE.rows());

        double[] means = Tables.means(MODEL, Table.ofRows(rows));

        assertThat(means)
                .isEqualTo(MODEL.scorer().predictAll(rows).stream()
                        .mapToDouble(Prediction::mean)
                        .toArray());
        assertThat(means[means.length - 1])
                .isNotEqualTo(MODEL.predict(rows.get(rows.size() - 1)).mean());
    }

    @Test
    void whatCannotBeDoneIsRefusedWithItsRemedy() {
        Plan rows = Plan.ofFutureRows();
        Table stranger = Table.ofRows(List.of(Map.of("shop", "s9", "item", "tea", "week", week(WEEKS), "price", 2.0)));

        refused(() -> MODEL.totals(rows.totalBy("region"), FUTURE), "'region'", "shop, item");
        refused(() -> MODEL.totals(rows.sumOf(4), Table.empty()), "price");
        refused(() -> MODEL.totals(Plan.ahead("9"), FUTURE), "lack series");
        refused(() -> MODEL.totals(rows, PAST), "not after the series' last row");
        refused(
                () -> MODEL.totals(
                        rows,
                        Table.ofRows(Collections.nCopies(2, stranger.rows().get(0)))),
                "'s9 / tea'",
                "twice");
        refused(() -> MODEL.paths(rows.withDraws(0), FUTURE), "1 to 10000");
        refused(() -> MODEL.update(stranger), "no column 'y'");
        refused(() -> MODEL.update(stranger.with("y", new double[] {Double.NaN})), "'y'", "invalid");
        refused(() -> GaussianProcess.backtest(PAST, Params.label("y"), Origins.latest(1, "4")), "--time");
        refused(
                () -> GaussianProcess.backtest(PAST, PARAMS, Origins.latest(20, "4")),
                "no rows before it",
                "fewer origins");
        refused(
                () -> GaussianProcess.backtest(PAST, PARAMS, Origins.at(List.of("1/2/2023"), "4")),
                "'1/2/2023'",
                "2023-05-01");
        GaussianProcess plain = GaussianProcess.fit(
                sales(0, 2), Params.label("y").features("price").expert("tree"));
        refused(plain::anomalies, "'tree'", "--expert kalman");
    }

    private static void refused(Runnable work, String... words) {
        assertThatThrownBy(work::run).isInstanceOf(InvalidInputException.class).hasMessageContainingAll(words);
    }

    private static Table sales(int from, int to) {
        List<Map<String, ?>> rows = new ArrayList<>();
        for (int at = from; at < to; at++) {
            SplittableRandom random = new SplittableRandom(Hashes.combine(1, at));
            double luck = random.nextGaussian();
            for (int series = 0; series < 2 * SHOPS; series++) {
                double price = price(series, at);
                double sold = 100
                        + 6 * series
                        - 10 * price
                        + 8 * price(series, at - 1)
                        + 2 * (luck + random.nextGaussian())
                        + (at == ODD_WEEK && series == 5 ? 40 : 0);
                rows.add(Map.of(
                        "shop",
                        "s" + series / 2,
                        "item",
                        series % 2 == 0 ? "jam" : "tea",
                        "week",
                        week(at),
                        "price",
                        price,
                        "y",
                        Math.rint(100 * sold) / 100));
            }
        }
        return Table.ofRows(rows);
    }

    private static double price(int series, int at) {
        return 1.5 + Hashes.uniform(Hashes.combine(Hashes.combine(2, series), at));
    }

    private static LocalDate week(int at) {
        return START.plusWeeks(at);
    }

    private static LocalDate weekOf(Map<String, ?> row) {
        return (LocalDate) Objects.requireNonNull(row.get("week"));
    }

    private static Table where(Table table, Predicate<Map<String, ?>> test) {
        return Table.ofRows(table.rows().stream().filter(test).toList());
    }

    private static double[] numbers(Table table, String name) {
        return table.column(name).stream()
                .mapToDouble(value -> ((Number) value).doubleValue())
                .toArray();
    }

    private static double rmse(Table forecasts, String name) {
        double[] errors = Vectors.plus(numbers(forecasts, "actual"), -1, numbers(forecasts, name));
        return Math.sqrt(Vectors.dot(errors, errors) / errors.length);
    }
}
