package io.copse.partitioning.format;

import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Constraints;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.Hints;
import io.copse.partitioning.table.QueryRow;
import io.copse.training.LocalModel;
import io.copse.training.RowLayout;
import io.copse.training.Training;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Writes the fixtures of {@link ReleasedModelsTest}: a model in {@code vVERSION/NAME}, and in {@code NAME.csv} some
 * encoded queries, each followed by its mean and variance. Run it from the project's root for a new method or format version. It writes
 * what the registry lacks, and never replaces a fixture.
 */
public final class Fixtures {
    private static final Path FOLDER =
            Path.of("partitioning/src/test/resources/saved-models", "v" + Manifest.FORMAT_VERSION);

    private static final Settings QUICK =
            Settings.of("auto").withOption("stages", "20").withOption("members", "2");

    private Fixtures() {}

    public static void main(String[] arguments) throws IOException {
        for (Declaration method : Methods.declarations()) {
            if (Files.exists(FOLDER.resolve(method.name()))) {
                continue;
            }
            MethodCase example = MethodCase.of(method.name(), 120);
            Settings settings = example.settings().withCells(64, 0);
            write(
                    method.name(),
                    example.fit(example.table(), settings),
                    StageState.of(example.columns(), settings),
                    example.queries().select(Indices.range(5)));
        }
        if (!Files.exists(FOLDER.resolve("spacetime-budget"))) {
            MethodCase example = MethodCase.of("spacetime", 120);
            Settings settings = example.settings().withOption("budget", "3");
            write(
                    "spacetime-budget",
                    example.fit(example.table(), settings),
                    StageState.of(example.columns(), settings),
                    example.queries().select(Indices.range(5)));
        }
        if (!Files.exists(FOLDER.resolve("auto-codes"))) {
            TestTable shops = TestTable.shops(600, 1);
            Settings settings = Settings.of("auto").withOption("stages", "30").withOption("members", "4");
            write(
                    "auto-codes",
                    shops.fit(settings),
                    StageState.of(shops.columns(), settings),
                    shops.points().select(Indices.range(5)));
        }
        writeDrivers("kalman-drivers");
        writeRates("auto-rates");
        writeMonotone("auto-monotone");
        writeMap("auto-map");
        writeOrderedText("auto-later-text", false);
        writeOrderedText("auto-later-text-classes", true);
        TestTable classes = TestTable.classes(120, 1);
        for (String expert : Methods.namesForClasses()) {
            Settings settings = expert.equals("auto") || expert.equals("boosted")
                    ? Settings.of(expert).withOption("stages", "30")
                    : Settings.of(expert);
            if (!Files.exists(FOLDER.resolve(expert + "-classes"))) {
                write(
                        expert + "-classes",
                        classes.fit(
                                classes.classColumns(),
                                expert.equals("auto") || expert.equals("tree")
                                        ? settings.withOption("members", "4")
                                        : settings,
                                120,
                                1),
                        StageState.of(classes.classColumns(), settings),
                        classes.points().select(Indices.range(5)));
            }
        }
    }

    /** Rows with a year, a text and a category of many levels. Some of the queries lie beyond those years. */
    private static void writeOrderedText(String name, boolean classes) throws IOException {
        IntFunction<Object[]> sale = row -> new Object[] {
            row / 20,
            "w" + row % 3 + " v" + row % 5,
            "shop" + row % 7,
            classes ? "c" + (row % 3 + row % 7 / 6) : (Object) (row % 3 + row % 7 + Math.sin(row) + row / 40.0)
        };
        fitAndWrite(
                name,
                QUICK,
                RowLayout.of(
                                List.of(Feature.number("year"), Feature.category("text"), Feature.category("shop")),
                                classes ? Feature.category("y") : Feature.number("y"))
                        .hints(new Hints("year", List.of("text"), List.of()))
                        .build(),
                200,
                sale,
                row -> position -> position == 0 ? (Object) (8 + row) : sale.apply(row)[position]);
    }

    /** Daily sales of six shops in two regions, which follow the price, the weekday and the first of the month. The last query's shop is new. */
    private static void writeDrivers(String name) throws IOException {
        IntFunction<Object[]> sale = row -> {
            LocalDate day = LocalDate.of(2024, 1, 1).plusDays(row / 6);
            double price = 2 + Math.sin(row * 0.7);
            return new Object[] {
                day,
                "shop" + row % 6,
                "region" + row % 2,
                price,
                (100 + 50 * (row % 2))
                                * (day.getDayOfMonth() == 1 ? 2 : 1)
                                * (day.getDayOfWeek().getValue() > 5 ? 1 + 1 / price : 1)
                                / price
                        + Math.sin(row)
            };
        };
        fitAndWrite(
                name,
                Settings.of("kalman"),
                RowLayout.of(
                                List.of(
                                        Feature.of("day", Feature.Type.DATE, Feature.Role.TIME),
                                        Feature.of("shop", Feature.Type.CATEGORY, Feature.Role.SERIES),
                                        Feature.category("region"),
                                        Feature.number("price")),
                                Feature.number("y"))
                        .build(),
                600,
                sale,
                row -> position -> row == 4 && position == 1 ? "new" : sale.apply(600 + 32 * row)[position]);
    }

    /** Amounts with zeros, per year. */
    private static void writeRates(String name) throws IOException {
        IntFunction<Object[]> policy = row -> new Object[] {
            Math.sin(row), 0.25 + row % 4 / 4.0, Math.sin(row) + Math.sin(row * row) > 0.5 ? 100.5 + row % 7 * 40 : 0.0
        };
        fitAndWrite(
                name,
                QUICK,
                RowLayout.of(
                                List.of(
                                        Feature.number("age"),
                                        Feature.of("years", Feature.Type.NUMBER, Feature.Role.EXPOSURE)),
                                Feature.number("y"))
                        .build(),
                120,
                policy,
                row -> position -> policy.apply(200 + row)[position]);
    }

    private static void writeMonotone(String name) throws IOException {
        IntFunction<Object[]> house = row ->
                new Object[] {1 + Math.sin(row), row % 3, Math.max(0, Math.sin(row) + row % 3 + Math.sin(row * row))};
        fitAndWrite(
                name,
                Settings.of("auto").withOption("stages", "20"),
                RowLayout.of(List.of(Feature.number("area"), Feature.number("floor")), Feature.number("y"))
                        .hints(Hints.NONE.with(new Constraints(List.of("area"), List.of(), false)))
                        .build(),
                200,
                house,
                row -> position -> house.apply(300 + row)[position]);
    }

    /** Places all round the globe, with a covariate. */
    private static void writeMap(String name) throws IOException {
        IntFunction<Object[]> station = row -> new Object[] {
            180 * Math.sin(row),
            80 * Math.sin(row * row),
            row % 5,
            Math.cos(Math.PI * Math.sin(row)) + Math.sin(row * row) + row % 5 / 4.0 + Math.sin(7 * row) / 10
        };
        fitAndWrite(
                name,
                QUICK,
                RowLayout.of(
                                List.of(
                                        Feature.of("lon", Feature.Type.NUMBER, Feature.Role.SPACE),
                                        Feature.of("lat", Feature.Type.NUMBER, Feature.Role.SPACE),
                                        Feature.number("height")),
                                Feature.number("y"))
                        .build(),
                150,
                station,
                row -> position -> station.apply(200 + row)[position]);
    }

    private static void fitAndWrite(
            String name,
            Settings settings,
            RowLayout layout,
            int count,
            IntFunction<Object[]> rows,
            IntFunction<QueryRow> queries)
            throws IOException {
        if (!Files.exists(FOLDER.resolve(name))) {
            LocalModel model = new Training(settings)
                    .fit(layout, IntStream.range(0, count).mapToObj(rows).iterator());
            write(
                    name,
                    model.resident(),
                    model.stage(),
                    model.resident().model().encoder().encodeAll(5, queries, false));
        }
    }

    private static void write(String name, ResidentModel model, StageState stage, Points queries) throws IOException {
        new ModelSaver(ModelFolder.local(FOLDER.resolve(name).toString()), false, "").save(model, stage);
        PredictiveDistribution predictions = model.predict(queries);
        List<String> lines = new ArrayList<>();
        for (int query = 0; query < queries.count(); query++) {
            StringJoiner line = new StringJoiner(",");
            for (int feature = 0; feature < queries.dimensions(); feature++) {
                line.add(Double.toString(queries.get(query, feature)));
            }
            lines.add(line + "," + predictions.mean()[query] + "," + predictions.variance()[query]);
        }
        Files.write(FOLDER.resolve(name + ".csv"), lines);
    }
}
