package io.copse.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.kernels.data.Spread;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Searches every byte of a saved model for its rows. The same search finds them in the default's. */
class NoSavedRowsTest {
    private static final int ROWS = 120;
    private static final List<String> NUMBERS = List.of("a", "b", "c", "d", "e", "f");

    /** The ends and a few quantiles of a column are some rows' values. */
    private static final int SUMMARY_VALUES = 20;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noRowCanBeFoundInTheSavedFiles(boolean classes) throws IOException {
        Table table = Tables.of(ROWS, 1, (row, random) -> {
            double[] values = random.doubles(NUMBERS.size(), 10, 20).toArray();
            double score = Math.sin(values[0] / 2) + values[1] / 5 + 0.1 * random.nextGaussian();
            Map<String, Object> cells = new TreeMap<>(Map.of("y", classes ? String.valueOf(score > 3.3) : score));
            IntStream.range(0, values.length).forEach(at -> cells.put(NUMBERS.get(at), values[at]));
            return cells;
        });
        Params params = Params.label("y").expertOption("stages", 20);

        GaussianProcess model = GaussianProcess.fit(table, params.saveRows(false));
        double[] saved = savedNumbers(model);

        NUMBERS.forEach(
                name -> assertThat(rowsFound(table, name, saved)).as(name).hasSizeLessThanOrEqualTo(SUMMARY_VALUES));
        int[] valuesFound = new int[ROWS];
        NUMBERS.forEach(name -> Arrays.stream(rowsFound(table, name, saved)).forEach(row -> valuesFound[row]++));
        assertThat(valuesFound).doesNotContain(NUMBERS.size());
        if (!classes) {
            assertThat(rowsFound(table, "y", saved)).hasSizeLessThanOrEqualTo(SUMMARY_VALUES);
            assertThat(rowsFound(table, "a", savedNumbers(GaussianProcess.fit(table, params.calibrate(false)))))
                    .hasSize(ROWS);
        }
        assertThat(model.summary().choices()).containsEntry("saved rows", "none");
    }

    /** Those whose value is there as it is or standardised, as a double or a float. */
    private static int[] rowsFound(Table table, String name, double[] saved) {
        double[] values =
                table.column(name).stream().mapToDouble(value -> (Double) value).toArray();
        Spread spread = Spread.of(values);
        return IntStream.range(0, values.length)
                .filter(row -> DoubleStream.of(values[row], (values[row] - spread.mean()) / spread.deviation())
                        .anyMatch(value -> holds(saved, value) || holds(saved, (float) value)))
                .toArray();
    }

    private static boolean holds(double[] ascending, double value) {
        int at = Arrays.binarySearch(ascending, value - 1e-11);
        return at >= 0 || (-at - 1 < ascending.length && ascending[-at - 1] <= value + 1e-11);
    }

    /** Ascending: all that any offset of any file can be read as, in binary or as text. */
    private double[] savedNumbers(GaussianProcess model) throws IOException {
        model.save(folder.resolve("model"), true);
        DoubleStream.Builder numbers = DoubleStream.builder();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                byte[] bytes = Files.readAllBytes(file);
                ByteBuffer buffer = ByteBuffer.wrap(Arrays.copyOf(bytes, bytes.length + Double.BYTES))
                        .order(ByteOrder.LITTLE_ENDIAN);
                IntStream.range(0, bytes.length)
                        .forEach(at -> numbers.add(buffer.getDouble(at)).add(buffer.getFloat(at)));
                Pattern.compile("-?\\d+\\.\\d+")
                        .matcher(new String(bytes, StandardCharsets.ISO_8859_1))
                        .results()
                        .forEach(found -> numbers.add(Double.parseDouble(found.group())));
            }
        }
        return numbers.build().filter(Double::isFinite).sorted().toArray();
    }
}
