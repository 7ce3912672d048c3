package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.copse.scorer.Scorer;
import io.copse.spark.GaussianProcessClassificationModel;
import io.copse.spark.GaussianProcessRegressionModel;
import io.copse.spark.ProbabilisticRegressionEvaluator;
import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Labels that are classes, counts or weighted, from the command line and through the other ways to a model. */
class LabelKindsTest {
    @TempDir
    static Path folder;

    private static Run run(String arguments) {
        return Run.in(folder, arguments).succeeded();
    }

    private static void write(String name, String header, Function<SplittableRandom, String> row) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        Files.write(
                folder.resolve(name),
                Stream.concat(
                                Stream.of(header),
                                Stream.generate(() -> row.apply(random)).limit(400))
                        .toList());
    }

    private static JsonNode scores(String arguments) throws IOException {
        return new ObjectMapper().readTree(run("evaluate --json " + arguments).out());
    }

    @BeforeAll
    static void train() throws IOException {
        TestSpark.session();
        write("classes.csv", "x,y", random -> {
            double x = random.nextDouble(3);
            return x + ","
                    + List.of("none", "\"a,b\"", "=1+1").get((int)
                            Math.max(0, Math.min(2, x + 0.1 * random.nextGaussian())));
        });
        run("train --input @classes.csv --label y --model @classes --expert tree");
    }

    @Test
    void aTextLabelIsClassesWhoseNamesStayText() throws IOException {
        Files.writeString(folder.resolve("new.csv"), "x\n0.3\n1.5\n2.8\n");
        List<String> lines = run("predict --model @classes --input @new.csv --output -")
                .out()
                .lines()
                .toList();
        assertThat(lines.get(0))
                .isEqualTo("x,prediction,probability_=1+1,\"probability_a,b\",probability_none,uncertainty");
        assertThat(lines.subList(1, 4))
                .zipSatisfy(
                        List.of("0.3,none,", "1.5,\"a,b\",", "2.8,'=1+1,"),
                        (line, start) -> assertThat(line).startsWith(start));
        assertThat(run("predict --model @classes --input @new.csv --output - --master local[2]")
                        .out()
                        .lines())
                .isEqualTo(lines);
        run("predict --model @classes --input @new.csv --output @new.parquet");
        assertThat(TestSpark.session()
                        .read()
                        .parquet(folder + "/new.parquet")
                        .where("x < 1")
                        .first()
                        .<String>getAs("prediction"))
                .isEqualTo("none");
        Scorer scorer = Scorer.load(folder.resolve("classes"));
        assertThat(scorer.classify(Map.of("x", 1.5)).probability("a,b"))
                .isEqualTo(GaussianProcessClassificationModel.load(folder + "/classes")
                        .scorer()
                        .classify(Map.of("x", 1.5))
                        .probabilities()[1])
                .isGreaterThan(0.9);
        assertThatThrownBy(() -> scorer.predict(Map.of("x", 1.5))).hasMessageContaining("classify");
    }

    @Test
    void classesAreScoredAlikeOnSpark() throws IOException {
        JsonNode local = scores("--model @classes --input @classes.csv --report @classes.html");
        assertThat(local.get("accuracy").asDouble()).isGreaterThan(0.9);
        assertThat(local.get("auc").asDouble()).isGreaterThan(0.98);
        assertThat(scores("--model @classes --input @classes.csv --master local[2]")
                        .get("logLoss")
                        .asDouble())
                .isCloseTo(local.get("logLoss").asDouble(), within(1e-12));
        assertThat(Run.reportData(folder.resolve("classes.html")).at("/figures/confusion"))
                .isEqualTo(local.get("confusion"))
                .hasSize(3);
        Files.writeString(folder.resolve("strange.csv"), "x,y\n1,none\n2,other\n");
        Run.in(folder, "evaluate --model @classes --input @strange.csv")
                .wasRefusedWith("'y'", "class that training did not see");
    }

    @Test
    void truthValuesAreClassesOnlyIfAskedAndStrayWordsAreRefused() throws IOException {
        write("truth.csv", "x,y", random -> random.nextDouble() + "," + random.nextBoolean());
        assertThat(run("train --input @truth.csv --label y --model @numbers --expert tree")
                        .out())
                .contains("whole numbers from 0 up to 1");
        assertThat(run("train --input @truth.csv --label y --model @truth --expert tree --task classification")
                        .out())
                .contains("Classes: false, true");
        write(
                "stray.csv",
                "x,y",
                random -> random.nextDouble() + "," + (random.nextInt(50) == 0 ? "oops" : random.nextInt(3)));
        Run.in(folder, "train --input @stray.csv --label y --model @stray")
                .wasRefusedWith("'oops'", "--task classification");
    }

    @Test
    void countsGetWholeBoundsAndTheEvaluatorScoresTheSameDistribution() throws IOException {
        write("counts.csv", "x,y", random -> {
            double x = random.nextDouble(3);
            return x + "," + (int) (-x * Math.log(random.nextDouble()));
        });
        run("train --input @counts.csv --label y --model @counts --expert tree");
        Run predicted = run("predict --model @counts --input @counts.csv --output - --exceeds 2");
        assertThat(Arrays.stream(predicted.column("lower"))).allMatch(lower -> lower >= 0 && lower == Math.rint(lower));
        assertThat(Arrays.stream(predicted.column("exceedance_2")).sum())
                .isCloseTo(
                        (double) Arrays.stream(predicted.column("y"))
                                .filter(label -> label > 2)
                                .count(),
                        withinPercentage(20));
        Dataset<Row> scored = GaussianProcessRegressionModel.load(folder + "/counts")
                .setDistributionCol("all")
                .transform(TestSpark.session()
                        .read()
                        .option("header", true)
                        .schema("x double, y double")
                        .csv(folder + "/counts.csv"));
        JsonNode expected = scores("--model @counts --input @counts.csv");
        for (String metric : List.of("nll", "pinball", "missedAbove")) {
            assertThat(new ProbabilisticRegressionEvaluator()
                            .setLabelCol("y")
                            .setDistributionCol("all")
                            .setMetricName(metric)
                            .evaluate(scored))
                    .isCloseTo(expected.get(metric).asDouble(), within(1e-9));
        }
        assertThat(run("train --input @counts.csv --label y --model @named --expert tree --likelihood poisson")
                        .out())
                .contains("likelihood: poisson");
        Run.in(folder, "train --input @counts.csv --label y --model @gamma --likelihood gamma")
                .wasRefusedWith("'y'", "above zero");
    }

    @Test
    void aRowsWeightSetsItsNoise() throws IOException {
        write("weighted.csv", "x,w,y", random -> {
            double weight = random.nextBoolean() ? 1 : 100;
            return random.nextDouble() + "," + weight + "," + random.nextGaussian() / Math.sqrt(weight);
        });
        run("train --input @weighted.csv --label y --weight w --model @weighted --expert matern");
        Files.writeString(folder.resolve("both.csv"), "x,w\n0.5,1\n0.5,100\n0.5,\n");
        double[] variances =
                run("predict --model @weighted --input @both.csv --output -").column("variance");
        assertThat(variances[0]).isCloseTo(1, withinPercentage(40));
        assertThat(variances[1]).isCloseTo(0.01, withinPercentage(40));
        assertThat(run("predict --model @weighted --input @both.csv --output - --master local[2]")
                        .column("variance"))
                .containsExactly(variances);
        Scorer scorer = Scorer.load(folder.resolve("weighted"));
        assertThat(scorer.predict(Map.of("x", 0.5, "w", 100)).variance()).isEqualTo(variances[1]);
        assertThat(scorer.predict(Map.of("x", 0.5)).variance()).isEqualTo(variances[2]);
        assertThat(GaussianProcessRegressionModel.load(folder + "/weighted")
                        .setVarianceCol("v")
                        .transform(TestSpark.table("x double, w int", RowFactory.create(0.5, 1)))
                        .first()
                        .<Double>getAs("v"))
                .isEqualTo(variances[0]);
    }
}
