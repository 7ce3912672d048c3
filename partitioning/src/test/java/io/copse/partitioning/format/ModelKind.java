package io.copse.partitioning.format;

import io.copse.api.Params;
import io.copse.api.Table;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A small table whose model saves something that its method's plainest model does not.
 *
 * @param row the rows by their number. Those from {@code rows} on are the queries.
 */
record ModelKind(String name, Params params, int rows, IntFunction<Map<String, Object>> row) {
    private static final Params NUMBER = quick(Params.label("y"));
    private static final Params CLASS = quick(Params.classes("y"));
    private static final LocalDate START = LocalDate.of(2024, 1, 1);

    static List<ModelKind> all() {
        Params monotone = Params.label("y").expertOption("stages", 20).increasing("area");
        Params series = Params.label("y").time("day").series("shop");
        return List.of(
                new ModelKind("auto-later-text", NUMBER.orderedBy("year").text("text"), 200, row -> sale(row, false)),
                new ModelKind(
                        "auto-later-text-classes", CLASS.orderedBy("year").text("text"), 200, row -> sale(row, true)),
                new ModelKind("auto-later-dates", NUMBER, 200, ModelKind::datedSale),
                new ModelKind("auto-rates", NUMBER.exposure("years"), 120, row -> policy(row, 100.5 + row % 7 * 40)),
                new ModelKind("auto-rates-counts", NUMBER.exposure("years"), 120, row -> policy(row, 1 + row % 3)),
                new ModelKind("auto-monotone", monotone, 200, ModelKind::house),
                new ModelKind("auto-without-rows", NUMBER.saveRows(false), 200, ModelKind::house),
                new ModelKind(
                        "auto-monotone-classes",
                        Params.classes("y").expertOption("stages", 20).decreasing("area"),
                        200,
                        row -> named("area", Math.sin(row), "y", Math.sin(row) + noise(row) > 0 ? "a" : "b")),
                new ModelKind("auto-many-classes", CLASS, 240, ModelKind::sector),
                new ModelKind("auto-bounds", NUMBER.bounds(0, 5), 120, ModelKind::house),
                new ModelKind("auto-sentinel", NUMBER, 200, ModelKind::houseOfUnknownAge),
                new ModelKind("auto-tally", NUMBER.weight("count"), 24, ModelKind::tally),
                new ModelKind("auto-screened", NUMBER, 150, ModelKind::wide),
                new ModelKind("auto-map", NUMBER.space("lon", "lat"), 150, row -> station(row, "lon", "lat")),
                new ModelKind("auto-map-plane", NUMBER.space("u", "v"), 150, row -> station(row, "u", "v")),
                new ModelKind("kalman-drivers", series, 600, ModelKind::pricedSale),
                new ModelKind(
                        "kalman-calendar",
                        series.series("shop", "item")
                                .holidays("US")
                                .timeZone("America/New_York")
                                .bounds(0, 100),
                        4 * 180,
                        ModelKind::keyedSale),
                new ModelKind("kalman-absent", series.expertOption("absent", "zero"), 80, ModelKind::rareSale),
                new ModelKind(
                        "golf-covariates",
                        Params.label("y")
                                .expert("golf")
                                .expertOption("sweeps", 20)
                                .space("u", "v")
                                .time("day"),
                        120,
                        ModelKind::pixel),
                new ModelKind(
                        "emulator-gaps",
                        Params.labels("y", "z").expert("emulator"),
                        30,
                        row -> named(
                                "x",
                                Math.sin(row),
                                "y",
                                Math.exp(Math.sin(row)),
                                "z",
                                row % 4 == 0 ? Double.NaN : Math.sin(3 * Math.sin(row)))),
                new ModelKind(
                        "graph-features",
                        Params.label("y").expert("graph").node("node").edges(ring()),
                        120,
                        ModelKind::junction),
                new ModelKind(
                        "replicates-treatments",
                        Params.label("y").expert("replicates").time("minute").series("trial"),
                        120,
                        ModelKind::trial),
                new ModelKind(
                        "deep-layers",
                        Params.label("y").expert("deep").time("x").expertOption("layers", 3),
                        60,
                        row -> named("x", Math.sin(row), "y", Math.signum(Math.sin(row)) + noise(row) / 20)));
    }

    Table table() {
        return Table.ofRows(IntStream.range(0, rows).mapToObj(row).toList());
    }

    List<Map<String, Object>> queries() {
        return IntStream.range(0, 5).mapToObj(at -> row.apply(rows + 7 * at)).toList();
    }

    private static Params quick(Params params) {
        return params.expertOption("stages", 20).expertOption("members", 2);
    }

    private static double noise(int row) {
        return Math.sin((double) row * row);
    }

    private static Map<String, Object> named(Object... namesAndValues) {
        Map<String, Object> row = new LinkedHashMap<>();
        for (int at = 0; at < namesAndValues.length; at += 2) {
            row.put((String) namesAndValues[at], namesAndValues[at + 1]);
        }
        return row;
    }

    private static Map<String, Object> sale(int row, boolean classes) {
        Object label =
                classes ? "c" + (row % 3 + row % 7 / 6) : (Object) (row % 3 + row % 7 + Math.sin(row) + row / 40.0);
        return named("year", row / 20, "text", "w" + row % 3 + " v" + row % 5, "shop", "shop" + row % 7, "y", label);
    }

    private static Map<String, Object> datedSale(int row) {
        return named(
                "day", START.plusDays(2L * row), "x", Math.sin(row), "y", Math.sin(row) + row / 50.0 + noise(row) / 4);
    }

    private static Map<String, Object> policy(int row, double claim) {
        return named(
                "age", Math.sin(row), "years", 0.25 + row % 4 / 4.0, "y", Math.sin(row) + noise(row) > 0.5 ? claim : 0);
    }

    private static Map<String, Object> house(int row) {
        return named(
                "area", 1 + Math.sin(row), "floor", row % 3, "y", Math.max(0, Math.sin(row) + row % 3 + noise(row)));
    }

    private static Map<String, Object> houseOfUnknownAge(int row) {
        Map<String, Object> house = house(row);
        house.put("age", row % 20 == 0 ? 999_999_999 : 50 + 40 * Math.cos(3 * row));
        return house;
    }

    private static Map<String, Object> sector(int row) {
        return named("u", Math.cos(row), "v", Math.sin(row), "y", "c" + (int) (row % (2 * Math.PI) / Math.PI * 6));
    }

    private static Map<String, Object> tally(int row) {
        return named("size", row / 3, "count", 1 + row * 5 % 7, "y", row / 3 + row % 3);
    }

    private static Map<String, Object> wide(int row) {
        Map<String, Object> values = named("y", 3.0 * (row % 2) + noise(row));
        IntStream.range(0, 260).forEach(at -> values.put("x" + at, row % (at + 2) == 1 ? 1 : 0));
        return values;
    }

    private static Map<String, Object> station(int row, String east, String north) {
        double label = Math.cos(Math.PI * Math.sin(row)) + noise(row) + row % 5 / 4.0 + noise(row + 1000) / 3;
        return named(east, 180 * Math.sin(row), north, 80 * noise(row), "height", row % 5, "y", label);
    }

    /** Six shops in two regions follow the price, the weekday and the first of the month. The last query's shop is new. */
    private static Map<String, Object> pricedSale(int row) {
        LocalDate day = START.plusDays(row / 6);
        double price = 2 + Math.sin(row * 0.7);
        double usual = (100 + 50 * (row % 2)) * (day.getDayOfMonth() == 1 ? 2 : 1) / price;
        double sold = usual * (day.getDayOfWeek().getValue() > 5 ? 1 + 1 / price : 1) + Math.sin(row);
        String shop = row > 625 ? "new" : "shop" + row % 6;
        return named("day", day, "shop", shop, "region", "region" + row % 2, "price", price, "y", sold);
    }

    /** Midnight in New York, across a change of its clocks. The second query's day is the Fourth of July. */
    private static Map<String, Object> keyedSale(int row) {
        OffsetDateTime time = START.plusDays(4 + row / 4)
                .atStartOfDay(ZoneId.of("America/New_York"))
                .toOffsetDateTime();
        boolean holiday = List.of(15, 50, 148, 171).contains(time.getDayOfYear());
        double sold =
                (holiday ? 10 : 50) + 5 * (row % 4) + 2 * time.getDayOfWeek().getValue() + noise(row);
        return named("day", time, "shop", "shop" + row % 2, "item", "item" + row / 2 % 2, "y", sold);
    }

    private static Map<String, Object> rareSale(int row) {
        return named(
                "day", START.plusDays(row / 2 * 3L / 2), "shop", "shop" + row % 2, "y", Math.rint(3 + 2 * noise(row)));
    }

    private static Map<String, Object> pixel(int row) {
        double height = Math.cos(row % 20 * 5);
        double label = Math.sin(row % 5 / 2.0 + row / 40.0) + height + noise(row) / 10;
        return named("u", row % 5, "v", row / 5 % 4, "day", row / 20 % 6, "height", height, "y", label);
    }

    private static Table ring() {
        return Table.empty()
                .with(
                        "from",
                        IntStream.range(0, 40).mapToObj(node -> "n" + node).toList())
                .with(
                        "to",
                        IntStream.range(0, 40)
                                .mapToObj(node -> "n" + (node + 1) % 40)
                                .toList());
    }

    private static Map<String, Object> junction(int row) {
        double count = Math.floor(Math.exp(1.5 + Math.sin(row % 40 / 4.0) + Math.sin(row) + 1.5 * noise(row)));
        return named("node", "n" + row % 40, "traffic", Math.sin(row), "y", count);
    }

    /** Each trial has times of its own. The queries' trials are new. */
    private static Map<String, Object> trial(int row) {
        int trial = row / 15;
        double minute = row % 15 + trial / 10.0;
        double label = Math.sin(minute / 3) + trial % 2 * minute / 10 + Math.cos(trial) / 4 + noise(row) / 10;
        return named("trial", "t" + trial, "minute", minute, "diet", "diet" + trial % 2, "y", label);
    }
}
