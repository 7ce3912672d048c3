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

    /** Rows with a year, a text and a category of many levels.  Some of the queries lie beyond those years. */
    private static void writeOrderedText(String name, boolean classes) throws IOException {
        if (Files.exists(FOLDER.resolve(name))) {
            return;
        }
        List<Object[]> rows = IntStream.range(0, 200)
                .mapToObj(row -> new Object[] {
                    row / 20,
                    "w" + row % 3 + " v" + row % 5,
                    "shop" + row % 7,
                    classes ? "c" + (row % 3 + row % 7 / 6) : (Object) (row % 3 + row % 7 + Math.sin(row) + row / 40.0)
                })
                .toList();
        LocalModel model = new Training(
                        Settings.of("auto").withOption("stages", "20").withOption("members", "2"))
                .fit(
                        RowLayout.of(
                                        List.of(
                                                Feature.number("year"),
                                                Feature.category("text"),
                                                Feature.category("shop")),
                                        classes ? Feature.category("y") : Feature.number("y"))
                                .hints(new Hints("year", List.of("text"), List.of()))
                                .build(),
                        rows.iterator());
        write(
                name,
                model.resident(),
                model.stage(),
                model.resident()
                        .model()
                        .encoder()
                        .encodeAll(
                                5,
                                row -> position -> position == 0 ? (Object) (8 + row) : rows.get(row)[position],
                                false));
    }

    /** Daily sales of six shops in two regions, which follow the price, the weekday and the first of the month. The last query's shop is new. */
    private static void writeDrivers(String name) throws IOException {
        if (Files.exists(FOLDER.resolve(name))) {
            return;
        }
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
        LocalModel model = new Training(Settings.of("kalman"))
                .fit(
                        RowLayout.of(
                                        List.of(
                                                Feature.of("day", Feature.Type.DATE, Feature.Role.TIME),
                                                Feature.of("shop", Feature.Type.CATEGORY, Feature.Role.SERIES),
                                                Feature.category("region"),
                                                Feature.number("price")),
                                        Feature.number("y"))
                                .build(),
                        IntStream.range(0, 600).mapToObj(sale).iterator());
        write(
                name,
                model.resident(),
                model.stage(),
                model.resident()
                        .model()
                        .encoder()
                        .encodeAll(
                                5,
                                row -> position ->
                                        row == 4 && position == 1 ? "new" : sale.apply(600 + 32 * row)[position],
                                false));
    }

    /** Amounts with zeros, per year. */
    private static void writeRates(String name) throws IOException {
        if (Files.exists(FOLDER.resolve(name))) {
            return;
        }
        IntFunction<Object[]> policy = row -> new Object[] {
            Math.sin(row), 0.25 + row % 4 / 4.0, Math.sin(row) + Math.sin(row * row) > 0.5 ? 100.5 + row % 7 * 40 : 0.0
        };
        LocalModel model = new Training(
                        Settings.of("auto").withOption("stages", "20").withOption("members", "2"))
                .fit(
                        RowLayout.of(
                                        List.of(
                                                Feature.number("age"),
                                                Feature.of("years", Feature.Type.NUMBER, Feature.Role.EXPOSURE)),
                                        Feature.number("y"))
                                .build(),
                        IntStream.range(0, 120).mapToObj(policy).iterator());
        write(
                name,
                model.resident(),
                model.stage(),
                model.resident()
                        .model()
                        .encoder()
                        .encodeAll(5, row -> position -> policy.apply(200 + row)[position], false));
    }

    private static void writeMonotone(String name) throws IOException {
        if (Files.exists(FOLDER.resolve(name))) {
            return;
        }
        IntFunction<Object[]> house = row ->
                new Object[] {1 + Math.sin(row), row % 3, Math.max(0, Math.sin(row) + row % 3 + Math.sin(row * row))};
        LocalModel model = new Training(Settings.of("auto").withOption("stages", "20"))
                .fit(
                        RowLayout.of(List.of(Feature.number("area"), Feature.number("floor")), Feature.number("y"))
                                .hints(Hints.NONE.with(new Constraints(List.of("area"), List.of(), false)))
                                .build(),
                        IntStream.range(0, 200).mapToObj(house).iterator());
        write(
                name,
                model.resident(),
                model.stage(),
                model.resident()
                        .model()
                        .encoder()
                        .encodeAll(5, row -> position -> house.apply(300 + row)[position], false));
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
