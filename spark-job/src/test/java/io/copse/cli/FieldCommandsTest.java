package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code spacetime} and {@code lattice}, from a file to the report. */
class FieldCommandsTest {
    @TempDir
    Path folder;

    /** A wave over 12 columns and 30 rows, which serve as places and times or as a raster. */
    @BeforeEach
    void writeRows() throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("x,y,level"));
        for (int cell = 0; cell < 360; cell++) {
            int x = cell % 12;
            int y = cell / 12;
            if (cell != 12 * 15 + 6) {
                lines.add(x + "," + y + "," + (Math.sin(x / 3.0 - y / 5.0) + 0.05 * random.nextGaussian()));
            }
        }
        Files.write(folder.resolve("rows.csv"), lines);
        Files.write(folder.resolve("asked.csv"), List.of("x,y", "6,15", "2.5,10"));
    }

    private JsonNode fillAndReport(String options) throws IOException {
        Run.in(folder, "train --input @rows.csv --label level --model @model " + options)
                .succeeded();
        Run filled = Run.in(folder, "predict --model @model --input @asked.csv --output -")
                .succeeded();
        assertThat(filled.column("prediction"))
                .containsExactly(new double[] {Math.sin(-1), Math.sin(2.5 / 3 - 2)}, within(0.08));
        Run.in(folder, "evaluate --model @model --input @rows.csv --report @page.html")
                .succeeded();
        return Run.reportData(folder.resolve("page.html"));
    }

    @Test
    void aFieldIsMappedAndOnePlaceIsDrawnThroughTime() throws IOException {
        JsonNode report = fillAndReport("--time y --space x");

        assertThat(report.get("map").findValuesAsText("name")).containsExactly("y", "x");
        assertThat(report.get("series")).hasSize(1);
        assertThat(report.at("/series/0/name").asText()).startsWith("x ");
        assertThat(report.at("/series/0/time/values")).hasSizeBetween(29, 30).doesNotHaveDuplicates();
        Run.in(folder, "forecast --model @model --horizon 2 --output -").wasRefusedWith("'predict'");
    }

    @Test
    void aRasterIsMapped() throws IOException {
        JsonNode report = fillAndReport("--expert lattice --space x,y");

        assertThat(report.get("map").findValuesAsText("name")).containsExactly("x", "y");
        assertThat(report.get("series")).isEmpty();
    }
}
