package io.copse.partitioning.format;

import io.copse.kernels.data.Points;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.model.Predictions;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/**
 * Writes the fixtures of {@link ReleasedModelsTest}: a model in {@code vVERSION/NAME}, and in {@code NAME.csv} some
 * encoded queries, each followed by its mean and variance. Run it from the project's root for a new family or format
 * version. It never replaces a fixture.
 */
public final class Fixtures {
    private static final Path FOLDER =
            Path.of("partitioning/src/test/resources/saved-models", "v" + Manifest.FORMAT_VERSION);

    private Fixtures() {}

    /** The arguments are a name, an expert for plain tables, and any expert options as key=value. */
    public static void main(String[] arguments) throws IOException {
        Settings settings = Settings.of(arguments[1]).withCells(64, 0);
        for (int at = 2; at < arguments.length; at++) {
            String[] option = arguments[at].split("=", 2);
            settings = settings.withOption(option[0], option[1]);
        }
        TestTable table = TestTable.surface(120, 1);
        Points queries = new Points(new double[] {0.1, 0.2, 0.5, 0.5, 0.9, 0.4, 1.5, 0.3, Double.NaN, 0.7}, 5, 2);
        write(arguments[0], table.fit(settings), StageState.of(table.columns(), settings), queries);
    }

    public static void write(String name, ResidentModel model, StageState stage, Points queries) throws IOException {
        new ModelSaver(ModelFolder.local(FOLDER.resolve(name).toString()), false, "").save(model, stage);
        Predictions predictions = model.predict(queries);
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
