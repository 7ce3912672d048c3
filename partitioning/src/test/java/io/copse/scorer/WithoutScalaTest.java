package io.copse.scorer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.copse.api.GaussianProcess;
import io.copse.api.Params;
import io.copse.api.Table;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.table.Feature;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WithoutScalaTest {
    @Test
    void scoresEveryReleasedModel() throws Exception {
        assertThat((Integer) callWithoutScala(IsolatedScoring.class)).isPositive();
    }

    @Test
    void trainingNamesTheJarsThatItLacks() {
        assertThatThrownBy(() -> callWithoutScala(IsolatedTraining.class))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("breeze_2.13", "scala-library");
    }

    private static Object callWithoutScala(Class<? extends Callable<?>> task) throws Exception {
        List<URL> jars = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            Path path = Path.of(entry);
            if (!path.getFileName().toString().matches("(scala|breeze).*")) {
                jars.add(path.toUri().toURL());
            }
        }
        try (URLClassLoader loader =
                new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            for (String absent : List.of("scala.Tuple2", "breeze.optimize.LBFGS")) {
                assertThatThrownBy(() -> loader.loadClass(absent)).isInstanceOf(ClassNotFoundException.class);
            }
            return ((Callable<?>)
                            loader.loadClass(task.getName()).getConstructor().newInstance())
                    .call();
        }
    }

    /** Fits a model to two rows. */
    public static final class IsolatedTraining implements Callable<GaussianProcess> {
        @Override
        public GaussianProcess call() {
            return GaussianProcess.fit(
                    Table.empty().with("x", new int[] {1, 2}).with("y", new int[] {3, 4}), Params.label("y"));
        }
    }

    /** Returns how many models it checked. */
    public static final class IsolatedScoring implements Callable<Integer> {
        @Override
        public Integer call() throws IOException {
            List<Path> folders;
            try (Stream<Path> files = Files.list(Path.of("src/test/resources/saved-models/v1"))) {
                folders = files.filter(Files::isDirectory).toList();
            }
            for (Path folder : folders) {
                Scorer scorer = Scorer.load(folder);
                List<Feature> features = SavedModel.open(ModelFolder.local(folder.toString()))
                        .load()
                        .model()
                        .features();
                for (String line : Files.readAllLines(Path.of(folder + ".csv"))) {
                    List<Double> values =
                            Stream.of(line.split(",")).map(Double::valueOf).toList();
                    Map<String, Object> row = new HashMap<>();
                    for (int i = 0; i < features.size(); i++) {
                        row.put(features.get(i).name(), decode(features.get(i), values.get(i)));
                    }
                    assertThat(scorer.predict(row).mean())
                            .as("%s", folder)
                            .isCloseTo(values.get(features.size()), withinPercentage(1e-5));
                }
            }
            return folders.size();
        }

        /** The fixtures hold a category as its code. */
        private static Object decode(Feature feature, double code) {
            return feature.isCategory()
                    ? feature.levels().stream()
                            .filter(level -> feature.codeOf(level) == code)
                            .findFirst()
                            .orElse("unseen")
                    : code;
        }
    }
}
