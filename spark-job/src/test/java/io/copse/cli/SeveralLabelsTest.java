package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeveralLabelsTest {
    private static final String TRAIN = "train --input @wide.csv --expert leg --expert-option rank=2 --label a,b ";

    @TempDir
    static Path folder;

    @BeforeAll
    static void train() throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("t,a,b"));
        for (int time = 0; time < 100; time++) {
            double b = 50 + 10 * Math.cos(time / 3.0) + random.nextGaussian();
            lines.add(time + "," + (Math.sin(time / 3.0) + 0.1 * random.nextGaussian()) + "," + (time < 70 ? b : ""));
        }
        Files.write(folder.resolve("wide.csv"), lines);
        Files.write(folder.resolve("times.csv"), List.of("t", "80", "90"));
        Run.in(folder, TRAIN + "--time t --model @model").succeeded();
    }

    @Test
    void predictsEveryLabelOrThoseNamed() throws IOException {
        Run all = Run.in(folder, "predict --model @model --input @times.csv --output -")
                .succeeded();
        Files.write(folder.resolve("named.csv"), List.of("t,label_name", "90,b"));
        Run named = Run.in(folder, "predict --model @model --input @named.csv --output -")
                .succeeded();

        assertThat(all.out()).startsWith("t,label_name,prediction,").contains("\n80,a,", "\n90,b,");
        assertThat(all.column("prediction")[3]).isCloseTo(50 + 10 * Math.cos(30), within(1.5));
        assertThat(named.column("prediction")).containsExactly(all.column("prediction")[3]);
    }

    @Test
    void forecastsAndEvaluatesEveryLabel() throws IOException {
        Run forecast =
                Run.in(folder, "forecast --model @model --horizon 2 --output -").succeeded();
        Run scores = Run.in(folder, "evaluate --model @model --input @wide.csv --json --report @page.html")
                .succeeded();

        assertThat(forecast.out().lines().skip(1).map(line -> line.substring(0, 5)))
                .containsExactly("a,100", "a,101", "b,100", "b,101");
        JsonNode figures = new ObjectMapper().readTree(scores.out());
        assertThat(figures.get("rows").asInt()).isEqualTo(170);
        assertThat(figures.at("/labels/b/rows").asInt()).isEqualTo(70);
        assertThat(figures.at("/labels/a/rmse").asDouble()).isBetween(0.05, 0.15);
        assertThat(figures.at("/labels/b/rmse").asDouble()).isBetween(0.5, 1.5);
        assertThat(Run.reportData(folder.resolve("page.html")).get("series"))
                .map(series ->
                        series.get("name").asText() + series.get("actual").size())
                .containsExactly("a100", "b70");
        assertThat(Run.in(folder, "evaluate --model @model --input @wide.csv").out())
                .containsPattern("(?m)^b +70 ");
    }

    @Test
    void sparkGivesTheSame() {
        TestSpark.session();
        Run.in(folder, TRAIN + "--time t --model @onSpark --master local[2]").succeeded();

        assertThat(Run.in(folder, "predict --model @onSpark --input @times.csv --output - --master local[2]")
                        .succeeded()
                        .out())
                .isEqualTo(Run.in(folder, "predict --model @model --input @times.csv --output -")
                        .out());
    }

    @Test
    void refusesSeveralLabelsWithoutATime() {
        Run.in(folder, TRAIN + "--model @none").wasRefusedWith("needs --time");
        Run.in(folder, TRAIN + "--time a --model @none").wasRefusedWith("Both --label and --time");
    }
}
