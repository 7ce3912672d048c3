package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.scorer.Forecast;
import io.copse.scorer.Prediction;
import java.io.IOException;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Forecasts that depend on covariates, on the calendar, and on other series. */
class DriversTest {
    private static final Params ONE = Params.label("y").time("t");
    private static final Params MANY = ONE.series("id");
    private static final LocalDate START = LocalDate.of(2020, 1, 1);

    @TempDir
    Path folder;

    private static Table promotions(int firstWeek, int weeks, double dearer) {
        return Tables.of(12 * weeks, firstWeek, (row, random) -> {
            double price = dearer * (2.3 + 0.3 * random.nextDouble());
            int promo = random.nextInt(5) == 0 ? 1 : 0;
            return Map.of(
                    "id",
                    "i" + row % 12,
                    "t",
                    START.plusWeeks(firstWeek + row / 12),
                    "price",
                    price,
                    "promo",
                    promo,
                    "y",
                    20
                            * (1 + row % 12)
                            * Math.pow(price / 2.5, -4)
                            * Math.exp(0.6 * promo + 0.1 * random.nextGaussian()));
        });
    }

    @Test
    void aPriceActsInProportionAlsoBeyondItsRange() throws IOException {
        GaussianProcess fitted = GaussianProcess.fit(promotions(0, 48, 1), MANY);
        Table later = promotions(48, 6, 1.12);

        assertThat(fitted.summary().choices().get("drivers")).startsWith("effects multiply");
        assertThat(Tables.means(Tables.reopened(fitted, folder), later)).isEqualTo(Tables.means(fitted, later));
        // The noise alone gives 11.
        assertThat(Tables.rmse(fitted, later)).isLessThan(20);
        assertThat(Tables.coverage(fitted, later)).isGreaterThan(0.85);
    }

    @Test
    void oneWildLabelAndOneReturnChangeLittle() {
        List<Map<String, ?>> rows = new ArrayList<>(promotions(0, 48, 1).rows());
        Map.of(100, 1e7, 200, -5.0).forEach((row, label) -> {
            Map<String, Object> spoiled = new HashMap<>(rows.get(row));
            spoiled.put("y", label);
            rows.set(row, spoiled);
        });
        GaussianProcess fitted = GaussianProcess.fit(Table.ofRows(rows), MANY);

        assertThat(fitted.summary().choices().get("drivers")).startsWith("effects multiply");
        assertThat(Tables.rmse(fitted, promotions(48, 6, 1.12))).isLessThan(25);
    }

    @Test
    void heatBuildsUpOverHours() {
        double[] heat = {20, 20};
        List<Map<String, Object>> hours = Tables.of(1300, 1, (row, random) -> {
                    heat[0] += 0.1 * (20 - heat[0]) + 2 * random.nextGaussian();
                    heat[1] += 0.1 * (heat[0] - heat[1]);
                    return Map.of(
                            "t",
                            START.atStartOfDay().plusHours(row),
                            "x",
                            heat[0],
                            "y",
                            100 + 10 * heat[1] + random.nextGaussian());
                })
                .rows();
        GaussianProcess model = GaussianProcess.fit(Table.ofRows(hours.subList(0, 1200)), ONE);
        List<Map<String, ?>> later = new ArrayList<>(hours.subList(1200, 1300));
        Collections.reverse(later);

        // The labels' deviation is over 25.
        assertThat(Tables.rmse(model, Table.ofRows(later))).isLessThan(3);
    }

    @Test
    void aSeasonThatTheCalendarLacksIsStillFound() {
        List<Map<String, Object>> hours = Tables.of(1150, 1, (row, random) -> {
                    double wind = random.nextGaussian();
                    return Map.of(
                            "t",
                            START.atStartOfDay().plusHours(row),
                            "x",
                            wind,
                            "y",
                            3 * Math.sin(2 * Math.PI * row / 12.42) + 2 * wind + 0.2 * random.nextGaussian());
                })
                .rows();

        assertThat(Tables.rmse(
                        GaussianProcess.fit(Table.ofRows(hours.subList(0, 1100)), ONE),
                        Table.ofRows(hours.subList(1100, 1150))))
                .isLessThan(0.7);
    }

    @Test
    void oneShortSeriesThatWandersKeepsItsEffectsInItsFilter() {
        double[] level = {100};
        GaussianProcess model = GaussianProcess.fit(
                Tables.of(200, 1, (row, random) -> {
                    level[0] += random.nextGaussian();
                    return Map.of(
                            "t",
                            row,
                            "x",
                            row % 2 * 2.0 + row % 3,
                            "y",
                            level[0] + 8 * (row % 2 * 2.0 + row % 3) + 0.01 * random.nextGaussian());
                }),
                ONE);

        assertThat(model.predict(Map.of("t", 200, "x", 3.0)).mean()).isCloseTo(level[0] + 24, within(0.7));
    }

    @Test
    void learnsTheFirstOfTheMonthAndAYearlyClosure() {
        Tables.RowMaker sales = (row, random) -> {
            LocalDate day = START.plusDays(row);
            return Map.of(
                    "t",
                    day,
                    "y",
                    day.getMonthValue() == 12 && day.getDayOfMonth() == 25
                            ? 0
                            : (day.getDayOfMonth() == 1 ? 180 : 100) + 4 * random.nextGaussian());
        };
        List<Map<String, Object>> days = Tables.of(1470, 1, sales).rows();
        GaussianProcess model = GaussianProcess.fit(Table.ofRows(days.subList(0, 1400)), ONE);

        assertThat(model.summary().choices().get("recurring dates")).contains("day 1 of each month", "25 December");
        assertThat(model.summary().warnings()).isEmpty();
        assertThat(Tables.rmse(model, Table.ofRows(days.subList(1400, 1470)))).isLessThan(5);
    }

    @Test
    void aLeapFebruaryIsLongerAndNoOutlier() {
        LocalDate first = LocalDate.of(2013, 1, 1);
        GaussianProcess model = GaussianProcess.fit(
                Tables.of(
                        132,
                        1,
                        (row, random) -> Map.of(
                                "t",
                                first.plusMonths(row),
                                "y",
                                100 * first.plusMonths(row).lengthOfMonth() + 10 * random.nextGaussian())),
                ONE);

        assertThat(model.predict(Map.of("t", LocalDate.of(2024, 2, 1))).mean()).isCloseTo(2900, within(40.0));
        assertThat(model.summary().warnings()).isEmpty();
    }

    @Test
    void youngSeriesBorrowUnlessTheyPlainlyDiffer() {
        List<Map<String, ?>> rows = new ArrayList<>(Tables.of(
                        6 * 90, 1, (row, random) -> Map.of("id", "old" + row % 6, "t", row / 6, "y", random.nextInt(5)))
                .rows());
        Map.of(
                        "rising",
                        List.of(1, 1, 2, 3, 4),
                        "falling",
                        List.of(3, 3, 2, 1, 1),
                        "single",
                        List.of(18),
                        "launch",
                        IntStream.range(0, 12).map(day -> 30 * day).boxed().toList())
                .forEach((id, sold) -> IntStream.range(0, sold.size())
                        .forEach(day -> rows.add(Map.of("id", id, "t", 90 - sold.size() + day, "y", sold.get(day)))));
        GaussianProcess model = GaussianProcess.fit(Table.ofRows(rows), MANY);
        Function<String, Prediction> later = id -> model.predict(Map.of("id", id, "t", 100));

        assertThat(Stream.of("rising", "falling").map(later).map(Prediction::mean))
                .allSatisfy(mean -> assertThat(mean).isBetween(1.4, 2.9));
        assertThat(later.apply("single").lower(0.95)).isBetween(0.0, 15.0);
        assertThat(later.apply("single").upper(0.95)).isBetween(21.0, 50.0);
        assertThat(later.apply("launch").mean()).isGreaterThan(450);
    }

    @Test
    void aShortSeriesTakesItsSeasonFromTheOthersAndAnUnseenOneItsLevelFromItsAttributes() {
        List<Map<String, Object>> rows = Tables.of(13 * 60, 1, (row, random) -> {
                    LocalDate day = START.plusDays(row / 13);
                    return Map.of(
                            "id",
                            "s" + row % 13,
                            "size",
                            row % 13 % 2 == 0 ? "large" : "small",
                            "t",
                            day,
                            "y",
                            (row % 13 % 2 == 0 ? 1000 : 50)
                                    * (day.getDayOfWeek() == DayOfWeek.SATURDAY ? 2 : 1)
                                    * (1 + 0.05 * random.nextGaussian()));
                })
                .rows()
                .stream()
                .filter(row -> !"s12".equals(row.get("id"))
                        || START.plusDays(54).equals(row.get("t"))
                        || START.plusDays(55).equals(row.get("t")))
                .toList();
        GaussianProcess model = GaussianProcess.fit(Table.ofRows(rows), MANY);
        LocalDate saturday = START.plusDays(66);

        assertThat(model.predict(Map.of("id", "s12", "size", "large", "t", saturday))
                        .mean())
                .isCloseTo(2000, within(250.0));
        assertThat(model.predict(Map.of("id", "unseen", "size", "small", "t", saturday))
                        .mean())
                .isCloseTo(100, within(25.0));
    }

    @Test
    void anItemThatIsAbsentFromAnUpdateSoldNothing() {
        Table log = Tables.of(
                60,
                1,
                (row, random) -> Map.of("id", "i" + row % 3 % 2, "t", START.plusDays(row), "y", 1 + random.nextInt(3)));
        GaussianProcess updated = GaussianProcess.fit(log, MANY.expertOption("absent", "zero"))
                .update(Table.ofRows(List.of(Map.of("id", "i0", "t", START.plusDays(66), "y", 2))));

        assertThat(updated.forecast("1").stream().map(Forecast::time))
                .containsExactly(START.plusDays(67), START.plusDays(67));
        assertThat(updated.anomalies().rows()).hasSize(67 + 66);
    }

    @Test
    void absentDaysAreCountedAndCanBeZeros() {
        SplittableRandom random = new SplittableRandom(1);
        Table log = Table.ofRows(IntStream.range(0, 300)
                .filter(day -> day == 0 || day == 299 || random.nextInt(3) == 0)
                .mapToObj(day -> Map.of("t", START.plusDays(day), "y", 1 + day % 2))
                .toList());
        List<Forecast> forecasts =
                GaussianProcess.fit(log, ONE.expertOption("absent", "zero")).forecast("2");

        assertThat(GaussianProcess.fit(log, ONE).summary().warnings())
                .anyMatch(warning -> warning.startsWith(300 - log.rows().size() + " days are absent")
                        && warning.contains("absent=zero"));
        assertThat(forecasts.stream().map(Forecast::time)).containsExactly(START.plusDays(300), START.plusDays(301));
        assertThat(forecasts)
                .allSatisfy(forecast -> assertThat(forecast.prediction().mean()).isBetween(0.25, 0.85));
    }
}
