package io.copse.partitioning.format;

import io.copse.api.GaussianProcess;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.MethodCase;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Writes the fixtures of {@link ReleasedModelsTest}: a model in {@code vVERSION/NAME}, and in {@code NAME.csv} some
 * encoded queries, each followed by its mean and variance. A {@link ModelKind} has {@link NamedQuery} lines instead. Run it
 * from the project's root for a new method, kind or format version. It writes what is missing, and never replaces a fixture.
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
            Settings settings = small(example.settings(), method.name()).withCells(64, 0);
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
            Settings settings = small(Settings.of("auto"), "auto");
            write(
                    "auto-codes",
                    shops.fit(settings),
                    StageState.of(shops.columns(), settings),
                    shops.points().select(Indices.range(5)));
        }
        for (ModelKind kind : ModelKind.all()) {
            if (!Files.exists(FOLDER.resolve(kind.name()))) {
                write(kind);
            }
        }
        TestTable classes = TestTable.classes(120, 1);
        for (String expert : Methods.namesForClasses()) {
            Settings settings = small(Settings.of(expert), expert);
            if (!Files.exists(FOLDER.resolve(expert + "-classes"))) {
                write(
                        expert + "-classes",
                        classes.fit(classes.classColumns(), settings, 120, 1),
                        StageState.of(classes.classColumns(), settings),
                        classes.points().select(Indices.range(5)));
            }
        }
    }

    private static Settings small(Settings settings, String expert) {
        return switch (expert) {
            case "auto" -> settings.withOption("stages", "30").withOption("members", "4");
            case "boosted" -> settings.withOption("stages", "30");
            case "tree" -> settings.withOption("members", "4");
            case "forest" -> settings.withOption("sweeps", "10");
            default -> settings;
        };
    }

    private static void write(ModelKind kind) throws IOException {
        Path folder = FOLDER.resolve(kind.name());
        GaussianProcess model = GaussianProcess.fit(kind.table(), kind.params());
        model.save(folder);
        NamedQuery.write(folder, model.scorer(), kind.queries());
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
