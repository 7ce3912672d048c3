package io.copse.partitioning.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.kernels.data.Points;
import io.copse.kernels.likelihood.PredictiveDistribution;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.registry.Methods;
import io.copse.scorer.Scorer;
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
        assertAnswers(folder, folder);
    }

    @ParameterizedTest
    @MethodSource("models")
    void survivesBeingSavedAgain(Path folder, @TempDir Path copy) throws IOException {
        SavedModel old = SavedModel.open(ModelFolder.local(folder.toString()));
        new ModelSaver(ModelFolder.local(copy + "/model"), false, "").save(old.load(), old.stage());
        assertAnswers(copy.resolve("model"), folder);
    }

    @Test
    void everyMethodAndKindHasAModelInTheCurrentFormat() {
        assertThat(Stream.of(
                                Methods.names().stream(),
                                Methods.namesForClasses().stream().map(name -> name + "-classes"),
                                ModelKind.all().stream().map(ModelKind::name))
                        .flatMap(names -> names))
                .allSatisfy(
                        name -> assertThat(Path.of("src/test/resources/saved-models/v" + Manifest.FORMAT_VERSION, name))
                                .isDirectory());
    }

    private static void assertAnswers(Path folder, Path fixture) throws IOException {
        if (Files.exists(NamedQuery.fileOf(fixture))) {
            assertNamedAnswers(Scorer.load(folder), NamedQuery.read(fixture));
        } else {
            assertEncodedAnswers(
                    SavedModel.open(ModelFolder.local(folder.toString())).load(),
                    Files.readAllLines(Path.of(fixture + ".csv")));
        }
    }

    private static void assertNamedAnswers(Scorer scorer, List<NamedQuery> queries) {
        assertThat(queries).isNotEmpty();
        for (NamedQuery query : queries) {
            double size = Arrays.stream(query.answers()).map(Math::abs).max().orElseThrow();
            assertThat(NamedQuery.ask(scorer, query.row())).containsExactly(query.answers(), within(1e-7 * size));
        }
    }

    private static void assertEncodedAnswers(ResidentModel model, List<String> lines) {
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
}
