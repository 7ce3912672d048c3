package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands on small CSV files, which need no Spark. */
class CommandsTest {
    @TempDir
    static Path folder;

    private static Run training;

    @BeforeAll
    static void train() throws IOException {
        Run.writeRows(folder.resolve("train.csv"), 400, 1);
        Run.writeRows(folder.resolve("test.csv"), 200, 2);
        write("gaps.csv", "x,kind,y\n1,low,0.8\n2,low,NA\n3,high,2.1\n");
        write("infinite.csv", "x,kind,y\n1,low,0.8\n2,low,inf\n");
        write("weights.csv", "x,w,y\n1,1,0.8\n2,-3,0.9\n");
        write("header.csv", "x,kind,y\n");
        write("empty.csv", "");
        write("scored.csv", "x,kind,Variance\n1,low,3\n");
        write("words.csv", "x,kind\n1,low\ntwo,low\n");
        training = run("train --input @train.csv --label Y --model @model --expert tree --max-expert-rows 150")
                .succeeded();
    }

    @Test
    void trainingPrintsTheSummaryAndLeavesOutIdentifiers() {
        assertThat(training.out()).contains("Rows: 400", "Held-out rows");
        assertThat(training.err()).contains("'id' looks like an identifier");
        assertThat(run("inspect --model @model").succeeded().out())
                .contains("Label: y", "Rows: 400", "x (number)", "kind (categories: 2)")
                .doesNotContain("id (");
    }

    @Test
    void predictionsFollowEachRowUnchangedAndInOrder() throws IOException {
        run("predict --model @model --input @test.csv --output @new/out.csv").succeeded();

        List<String> input = Files.readAllLines(folder.resolve("test.csv"));
        List<String> output = Files.readAllLines(folder.resolve("new/out.csv"));
        assertThat(output.get(0)).isEqualTo("id,x,kind,y,prediction,variance,lower,upper");
        assertThat(output)
                .zipSatisfy(input, (written, read) -> assertThat(written).startsWith(read + ","));
        assertThat(folder.resolve("new").toFile().list()).containsExactly("out.csv");
    }

    @Test
    void aGzippedOutputHoldsTheSameText() throws IOException {
        run("predict --model @model --input @test.csv --output @out.csv.gz").succeeded();

        try (InputStream in = new GZIPInputStream(Files.newInputStream(folder.resolve("out.csv.gz")))) {
            assertThat(in).hasContent(predict("test.csv", "").out());
        }
    }

    @Test
    void aGaussianModelsIntervalsAndQuantilesAreTheNormalOnes() {
        run("train --input @train.csv --label y --model @normal --expert tree --likelihood gaussian")
                .succeeded();
        Run run = run(
                "predict --model @normal --input @test.csv --output - --interval-level 0.8 --quantiles 0.1,0.5 --latent-variance-col latent");

        double deviation = Math.sqrt(run.column("variance")[0]);
        assertThat(run.column("upper")[0]).isCloseTo(run.column("prediction")[0] + 1.281552 * deviation, within(1e-6));
        assertThat(run.column("quantile_0.1")).containsExactly(run.column("lower"), within(1e-12));
        assertThat(run.column("quantile_0.5")).containsExactly(run.column("prediction"));
        assertThat(run.column("latent")[0]).isLessThan(deviation * deviation);
    }

    @Test
    void columnsAreMatchedByNameAndTheOutputKeepsTheInputsDialect() throws IOException {
        write("plain.csv", "x,kind\n1.5,low\n");
        write("german.csv", "Notiz;KIND;X;\r\n\"a;\nb\";low;1,5;\r\n");

        String numbers = predict("plain.csv", "").out().lines().toList().get(1).substring("1.5,low".length());

        assertThat(predict("german.csv", "").out())
                .isEqualTo("Notiz;KIND;X;prediction;variance;lower;upper\n\"a;\nb\";low;1,5"
                        + numbers.replace(',', ';').replace('.', ',') + "\n");
    }

    @Test
    void anUnseenCategoryAndAMissingValueAreAnsweredWithMoreDoubt() throws IOException {
        write("odd.csv", "x,kind\n1.5,low\n1.5,novel\n,low\n");

        double[] variance = predict("odd.csv", "").column("variance");

        assertThat(variance[1]).isGreaterThan(2 * variance[0]);
        assertThat(variance[2]).isGreaterThan(2 * variance[0]);
    }

    @Test
    void evaluationAgreesWithThePredictions() throws IOException {
        Run predicted = predict("test.csv", "");
        double[] y = predicted.column("y");
        double[] mean = predicted.column("prediction");
        double[] lower = predicted.column("lower");
        double[] upper = predicted.column("upper");

        JsonNode scores = new ObjectMapper()
                .readTree(run("evaluate --model @model --input @test.csv --json")
                        .succeeded()
                        .out());

        double squares = IntStream.range(0, 200)
                .mapToDouble(i -> Math.pow(y[i] - mean[i], 2))
                .sum();
        long inside = IntStream.range(0, 200)
                .filter(i -> lower[i] <= y[i] && y[i] <= upper[i])
                .count();
        assertThat(scores.get("rmse").asDouble())
                .isCloseTo(Math.sqrt(squares / 200), within(1e-12))
                .isLessThan(0.2);
        assertThat(scores.get("coverage").asDouble()).isEqualTo(inside / 200.0);
    }

    @Test
    void rowsWithoutALabelAreSkippedOnRequestAndCounted() {
        assertThat(run("train --input @gaps.csv --label y --model @skipping --handle-invalid skip")
                        .succeeded()
                        .out())
                .contains("Rows: 2", "Skipped 1");
        assertThat(run("evaluate --model @model --input @gaps.csv --handle-invalid skip --json")
                        .succeeded()
                        .out())
                .contains("\"rows\":2,\"skipped\":1");
    }

    @Test
    void theReportHoldsItsChartsAndKeepsNamesAsText() throws IOException {
        String name = "</script><b>/*data*/$1";
        write("marked.csv", Files.readString(folder.resolve("train.csv")).replace("kind", name));
        run("train --input @marked.csv --label y --model @marked --expert tree --max-expert-rows 150")
                .succeeded();

        run("evaluate --model @marked --input @marked.csv --report @report.html")
                .succeeded();

        String page = Files.readString(folder.resolve("report.html"));
        assertThat(page).contains("Chart.js v").doesNotContain(name).doesNotContainPattern("<[^>]* (src|href)=");
        JsonNode data = new ObjectMapper().readTree(page.split("id=\"data\">|</script>", -1)[1]);
        assertThat(data.get("features")).map(JsonNode::asText).containsExactly("x", name);
        assertThat(data.at("/effects/0/name").asText()).isEqualTo(name);
    }

    @Test
    void aJobFileServesSeveralCommandsAndYieldsToFlags() throws IOException {
        write(
                "job.conf",
                String.join(
                        "\r\n",
                        "\ufeff# A comment",
                        "model = " + folder.resolve("configured"),
                        "input = " + folder.resolve("train.csv"),
                        "predict.input = \"" + folder.resolve("gaps.csv") + "\"",
                        "label = y",
                        "features = x,kind",
                        "overwrite = true",
                        "calibrate = false",
                        "output = -",
                        "spark.app.name = configured"));

        run("train --config @job.conf --features x").succeeded();

        assertThat(run("inspect --config @job.conf").out())
                .contains("x (number)")
                .doesNotContain("kind");
        assertThat(run("predict --config @job.conf").succeeded().column("prediction"))
                .hasSize(3);
    }

    @Test
    void theExampleJobFileHoldsOnlyRealOptions() {
        assertThat(run("inspect --config ../conf/job.conf --model @model")
                        .succeeded()
                        .out())
                .contains("Label: y");
    }

    @Test
    void aMistypedLineOfAJobFileIsNamed() throws IOException {
        write("typo.conf", "model = m\nlable = y\n");

        run("train --config @typo.conf").wasRefusedWith("line 2", "Did you mean 'label'?");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --input @nothing.csv --label y                       | There is no file
            --input @empty.csv --label y                         | is empty
            --input @header.csv --label y                        | has no rows
            --input @train.csv --label yy                        | Did you mean 'y'?
            --input @train.csv --lable y                         | Did you mean '--label'?
            --input @train.csv --label y --features x,knid       | Did you mean 'kind'?
            --input @train.csv --label y --features x,y          | is the label
            --input @train.csv --label y --weight y              | Both --label and --weight
            --input @train.csv --label kind --task regression    | cannot be read as a number
            --input @train.csv --label y --exclude x,kind        | There are no features
            --input @train.csv --label y --expert tre            | Did you mean 'tree'?
            --input @train.csv --label y --max-expert-rows -5    | --max-expert-rows is -5
            --input @train.csv --label y --seed many             | --seed
            --input @train.csv --label y --master lokal          | --master is 'lokal'
            --input @gaps.csv --label y                          | (line 3)
            --input @infinite.csv --label y                      | an infinite value
            --input @weights.csv --label y --weight w            | negative weight
            """)
    void badTrainingLeavesTheModelUntouched(String arguments, String message) throws IOException {
        String before = Files.readString(folder.resolve("model/model.json"));

        run("train --model @model --overwrite " + arguments).wasRefusedWith(message);

        assertThat(folder.resolve("model/model.json")).hasContent(before);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            trian                                                                   | Did you mean 'train'?
            train --input @train.csv --label y --model @model                       | --overwrite
            inspect --model @nothing                                                | There is no model
            predict --model @model --input @weights.csv --output @no.csv            | no column 'kind'
            predict --model @model --input @words.csv --output @no.csv              | 'two' (line 3)
            predict --model @model --input @scored.csv --output @no.csv             | --variance-col
            predict --model @model --input @test.csv --output @test.csv             | would change the input
            predict --model @model --input @test.csv --output @no.xlsx              | end it in .csv
            predict --model @model --input @test.csv --output @model --overwrite    | is not Parquet
            predict --model @model --input @test.csv --output - --interval-level 95 | between 0 and 1
            predict --model @model --input @test.csv --output - --components        | has no components
            evaluate --model @model --input @scored.csv                             | no column 'y'
            evaluate --model @model --input @infinite.csv                           | --handle-invalid skip
            evaluate --model @model --input @test.csv --report @model               | is a folder
            evaluate --model @model --input @header.csv                             | nothing to score
            evaluate --model @model --input @test.csv --report @test.csv            | would change the input
            """)
    void otherMistakesGetOneMessageAndWriteNothing(String arguments, String message) {
        run(arguments).wasRefusedWith(message);

        assertThat(folder.resolve("no.csv")).doesNotExist();
    }

    private static Run predict(String input, String flags) {
        return run("predict --model @model --output - --input @" + input + " " + flags)
                .succeeded();
    }

    private static Run run(String arguments) {
        return Run.in(folder, arguments);
    }

    private static void write(String name, String text) throws IOException {
        Files.writeString(folder.resolve(name), text);
    }
}
