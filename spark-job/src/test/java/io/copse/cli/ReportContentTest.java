package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.moment.StandardDeviation;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReportContentTest {
    @TempDir
    Path folder;

    private JsonNode report(String training) throws IOException {
        Run.in(folder, "train --input @train.csv --model @model " + training).succeeded();
        Run.in(folder, "evaluate --model @model --input @test.csv --report @page.html")
                .succeeded();
        return Run.reportData(folder.resolve("page.html"));
    }

    @Test
    void aTableGetsItsBaselineEffectsAndWorstRows() throws IOException {
        Run.writeRows(folder.resolve("train.csv"), 300, 1);
        Files.writeString(
                Run.writeRows(folder.resolve("test.csv"), 200, 2), "typo,1.5,low,40\n", StandardOpenOption.APPEND);

        JsonNode data = report("--label y --features x,kind --expert matern");

        Run predicted = Run.in(folder, "predict --model @model --input @test.csv --output -");
        double[] labels = predicted.column("y");
        assertThat(data.get("baselineRmse").asDouble())
                .isCloseTo(new StandardDeviation(false).evaluate(labels), within(1e-9));
        assertThat(data.get("bias").asDouble())
                .isCloseTo(StatUtils.meanDifference(predicted.column("prediction"), labels), within(1e-4));
        assertThat(data.at("/worst/rows")).hasSize(10);
        assertThat(data.at("/worst/rows/0/cells")).map(JsonNode::asText).containsExactly("low", "1.5");
        JsonNode worst = data.at("/explained/3");
        assertThat(data.get("explained")).hasSize(6);
        assertThat(worst.get("actual").asDouble()).isEqualTo(40);
        assertThat(worst.findValuesAsText("value")).containsExactlyInAnyOrder("low", "1.5");
        assertThat(worst.findValues("contribution").stream()
                                .mapToDouble(JsonNode::asDouble)
                                .sum()
                        + worst.get("baseline").asDouble())
                .isCloseTo(data.at("/worst/rows/0/predicted/0").asDouble(), within(1e-9));
        assertThat(Math.abs(data.at("/effects/0/mean/0").asDouble()
                        - data.at("/effects/0/mean/1").asDouble()))
                .isCloseTo(2, within(0.1));
        JsonNode curve = data.at("/effects/1");
        for (int step = 1; step < 24; step++) {
            assertThat(curve.get("mean").get(step).asDouble()
                            - curve.at("/mean/0").asDouble())
                    .isCloseTo(
                            Math.sin(curve.get("values").get(step).asDouble())
                                    - Math.sin(curve.at("/values/0").asDouble()),
                            within(0.15));
            assertThat(curve.get("upper").get(step).asDouble()
                            - curve.get("lower").get(step).asDouble())
                    .isBetween(0.01, 0.5);
        }
    }

    @Test
    void classesGetTheEffectOnAProbability() throws IOException {
        Run.writeRows(folder.resolve("train.csv"), 200, 1);
        Files.writeString(
                Run.writeRows(folder.resolve("test.csv"), 100, 2), "typo,1.5,low,3\n", StandardOpenOption.APPEND);

        JsonNode data = report("--label kind --features x,y --expert matern");

        assertThat(data.at("/worst/rows/0/cells")).map(JsonNode::asText).containsExactly("3.0", "1.5");
        assertThat(data.at("/explained/0/steps/0/contribution").asDouble()).isNegative();
        assertThat(data.at("/explained/2/steps/0/contribution").asDouble()).isPositive();
        assertThat(data.at("/effects/0/mean/0").asDouble()).isGreaterThan(0.7);
        assertThat(data.at("/effects/0/mean/23").asDouble()).isLessThan(0.3);

        Run.in(
                        folder,
                        "train --input @train.csv --model @costly --label kind --features x --expert boosted --costs high=9,low=1")
                .succeeded();
        String evaluate = "evaluate --model @costly --input @test.csv --json --by kind";
        assertThat(Run.in(folder, evaluate).succeeded().out()).contains("\"recall\":1.0", "\"segment\":\"low\"");
        assertThat(Run.in(folder, evaluate + " --threshold low=0.1").succeeded().out())
                .contains("\"positive\":\"low\"", "\"recall\":1.0");
        Run.in(folder, "train --input @train.csv --model @other --label kind --costs hihg=9,low=1")
                .wasRefusedWith("'hihg'", "'high'");
        Files.writeString(folder.resolve("new.csv"), "x,y\n" + "9,1\n".repeat(50));
        assertThat(Run.in(folder, "evaluate --model @model --input @new.csv --drift-only")
                        .succeeded()
                        .out())
                .contains("have moved");
    }

    @Test
    void anEffectStaysAmongTheRowsAndWithinTheSupport() throws IOException {
        // Size follows weight, so a light row of great size does not exist.
        Random random = new Random(1);
        List<String> lines = Stream.concat(
                        Stream.of("weight,size,y"),
                        random.doubles(200, 0.1, 3)
                                .mapToObj(weight -> weight + "," + (Math.cbrt(weight) + 0.01 * random.nextGaussian())
                                        + "," + 1000 * weight * weight * Math.exp(0.2 * random.nextGaussian())))
                .toList();
        Files.write(folder.resolve("train.csv"), lines);
        Files.write(folder.resolve("test.csv"), lines);

        assertThat(report("--label y --expert matern").get("effects"))
                .isNotEmpty()
                .allSatisfy(curve -> assertThat(curve.get("lower")).allMatch(end -> end.asDouble() > 0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"kalman", "deep"})
    void aForecastHasItsHistoryInTheLabelsUnits(String expert) throws IOException {
        IntFunction<String> line = day -> day == -1 || day == 60 ? "day,y" : day + "," + (100 + day + day % 3);
        Files.write(
                folder.resolve("train.csv"),
                IntStream.range(-1, 60).mapToObj(line).toList());
        Files.write(
                folder.resolve("test.csv"),
                IntStream.range(60, 66).mapToObj(line).toList());

        JsonNode history = report("--label y --time day --expert " + expert).at("/series/0/history");

        assertThat(history.get("times")).hasSize(48);
        assertThat(history.at("/times/47").asDouble()).isEqualTo(59);
        assertThat(history.at("/labels/47").asDouble()).isCloseTo(161, within(1e-9));
    }
}
