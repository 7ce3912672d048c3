package io.copse.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.copse.scorer.Prediction;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** The default's error on a real table. */
class DiamondsTest {
    @Test
    void pricesAreCloseAndTheirIntervalsHold() throws IOException {
        List<String> lines;
        try (InputStream in = new GZIPInputStream(Files.newInputStream(Path.of("../examples/diamonds.csv.gz")))) {
            lines = new String(in.readAllBytes(), UTF_8).lines().toList();
        }
        GaussianProcess model = GaussianProcess.fit(
                every(18, 1, lines), Params.label("price").features("carat", "cut", "color", "clarity"));
        Table fresh = every(6, 2, lines);
        List<Prediction> predictions = model.predict(fresh);

        double squaredError = 0;
        double covered = 0;
        double width = 0;
        for (int row = 0; row < predictions.size(); row++) {
            Prediction predicted = predictions.get(row);
            double price = (Double) fresh.column("price").get(row);
            squaredError += Math.pow(price - predicted.mean(), 2);
            covered += predicted.lower(0.95) <= price && price <= predicted.upper(0.95) ? 1 : 0;
            width += predicted.upper(0.95) - predicted.lower(0.95);
        }
        // Prices have a standard deviation of 3,989.
        assertThat(Math.sqrt(squaredError / predictions.size())).isLessThan(630);
        assertThat(covered / predictions.size()).isBetween(0.94, 0.965);
        assertThat(width / predictions.size()).isLessThan(1800);
    }

    /** Lines at a stride. The first line is the header. */
    private static Table every(int stride, int first, List<String> lines) {
        List<String[]> rows = IntStream.iterate(first, line -> line < lines.size(), line -> line + stride)
                .mapToObj(line -> lines.get(line).split(",", -1))
                .toList();
        String[] names = lines.get(0).split(",", -1);
        Table table = Table.empty();
        for (int at = 0; at < names.length; at++) {
            int column = at;
            boolean text = List.of("cut", "color", "clarity").contains(names[at]);
            table = table.with(
                    names[at],
                    rows.stream()
                            .map(row -> text ? row[column] : (Object) Double.valueOf(row[column]))
                            .toList());
        }
        return table;
    }
}
