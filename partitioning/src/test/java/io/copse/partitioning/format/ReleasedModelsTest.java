package io.copse.partitioning.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A model saved by any release opens and answers as it did then. If this fails, write a migration, not a new fixture. */
class ReleasedModelsTest {
    static List<Path> models() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/test/resources/saved-models"))) {
            return files.filter(file -> file.endsWith(ModelFolder.MANIFEST))
                    .map(Path::getParent)
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("models")
    void answersAsWhenItWasSaved(Path folder) throws IOException {
        ResidentModel model =
                SavedModel.open(ModelFolder.local(folder.toString())).load();
        List<String> lines = Files.readAllLines(Path.of(folder + ".csv"));
        assertThat(lines).isNotEmpty();
        for (String line : lines) {
            double[] values = Arrays.stream(line.split(","))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            int features = values.length - 2;
            PredictiveDistribution found = model.predict(new Points(Arrays.copyOf(values, features), 1, features));
            assertThat(found.mean()[0]).isCloseTo(values[features], withinPercentage(1e-5));
            assertThat(found.variance()[0]).isCloseTo(values[features + 1], withinPercentage(1e-5));
        }
    }

    @Test
    void everyMethodHasAModelInTheCurrentFormat() {
        assertThat(Methods.names())
                .allSatisfy(
                        name -> assertThat(Path.of("src/test/resources/saved-models/v" + Manifest.FORMAT_VERSION, name))
                                .isDirectory());
    }

    @ParameterizedTest
    @MethodSource("models")
    void survivesBeingSavedAgain(Path folder, @TempDir Path copy) throws IOException {
        SavedModel old = SavedModel.open(ModelFolder.local(folder.toString()));
        new ModelSaver(ModelFolder.local(copy + "/model"), false, "").save(old.load(), old.stage());
        Files.copy(Path.of(folder + ".csv"), copy.resolve("model.csv"));
        answersAsWhenItWasSaved(copy.resolve("model"));
    }
}
