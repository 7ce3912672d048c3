package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.cli.progress.Progress;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands destroy nothing, and say briefly what stops them. */
class SafeOutputTest {
    private static final String CHANGEPOINTS = "changepoints --input @series.csv --time day --label y ";

    @TempDir
    static Path folder;

    @BeforeAll
    static void train() throws IOException {
        Run.writeRows(folder.resolve("rows.csv"), 40, 1);
        Files.write(
                folder.resolve("series.csv"),
                Stream.concat(
                                Stream.of("day,y"),
                                IntStream.range(0, 30)
                                        .mapToObj(month ->
                                                LocalDate.of(2020, 1, 1).plusMonths(month) + "," + Math.sin(month)))
                        .toList());
        run("train --input @rows.csv --label y --model @model --expert tree").succeeded();
        run("train --input @series.csv --label y --time day --model @series --expert kalman --kernel matern32")
                .succeeded();
        Files.writeString(folder.resolve("notes.html"), "<!DOCTYPE html><title>Copse report</title>");
        Files.createSymbolicLink(folder.resolve("shards"), folder.resolve("model/shards"));
        Files.createSymbolicLink(folder.resolve("here"), folder);
        Files.createSymbolicLink(folder.resolve("link.csv"), folder.resolve("rows.csv"));
        Files.createSymbolicLink(
                Files.createDirectory(folder.resolve("parts")).resolve("a.csv"), folder.resolve("rows.csv"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            evaluate --model @model --input @rows.csv --report @notes.html       | is not a Copse report
            evaluate --model @model --input @rows.csv --report @model/model.json | inside the model
            evaluate --model @model --input @rows.csv --report @shards/new.html  | inside the model
            evaluate --model @model --input @link.csv --report @rows.csv         | would change the input
            predict --model @model --input @rows.csv --output @series/a/new.csv  | inside the model
            predict --model @model --input @rows.csv --output @shards/a.parquet  | inside the model
            predict --model @model --input @rows.csv --output @here/rows.csv     | would change the input
            predict --model @model --input @rows.csv --output @link.csv          | would change the input
            predict --model @model --input @parts --output @rows.csv             | would change the input
            train --model @model/inner --input @rows.csv --label y               | inside the model
            demo --folder @model/demo                                            | inside the model
            forecast --model @series --horizon 8000y --output -                  | beyond the year 9999
            forecast --model @series --horizon 1e12d --step 1e11d --output -     | beyond the year 9999
            forecast --model @series --horizon 1d --step 1e9d --output -         | beyond the year 9999
            """)
    void isRefused(String arguments, String message) {
        run(arguments).wasRefusedWith(message);
    }

    @Test
    void changepointsKeepsItsReportApart() {
        run(CHANGEPOINTS + "--output - --report @notes.html").wasRefusedWith("is not a Copse report");
        run(CHANGEPOINTS + "--output @both.csv --report @here/both.csv").wasRefusedWith("its own path");
    }

    @ParameterizedTest
    @ValueSource(strings = {"train.csv", "predictions.csv", "report.html"})
    void theDemoKeepsTheUsersFiles(String name, @TempDir Path home) throws IOException {
        Files.writeString(home.resolve(name), "mine");

        run("demo --folder " + home).wasRefusedWith(name, "would be lost");
        assertThat(home.toFile().list()).containsExactly(name);
    }

    @ParameterizedTest
    @ValueSource(strings = {"page.html", "page.html.gz"})
    void aReportReplacesAnEarlierOne(String name) {
        run("evaluate --model @model --input @rows.csv --report @" + name).succeeded();
        run("evaluate --model @model --input @rows.csv --report @" + name).succeeded();
    }

    @Test
    void inspectNoticesADamagedShard() throws IOException {
        run("train --input @rows.csv --label y --model @damaged --expert tree").succeeded();
        Path shard = folder.resolve("damaged/shards/000000.bin");
        Files.write(shard, new byte[(int) Files.size(shard)]);

        run("inspect --model @damaged").wasRefusedWith("damaged", "000000.bin");
    }

    @Test
    void formulasAreGuardedAndCountedUnlessKept() throws IOException {
        Files.writeString(folder.resolve("formulas.csv"), "x,kind,=note\n-1,low,@SUM(A1)\n");
        String predict = "predict --model @model --input @formulas.csv --output -";

        Run guarded = run(predict).succeeded();
        assertThat(guarded.out()).contains("x,kind,'=note,", "\n-1,low,'@SUM(A1),");
        assertThat(guarded.err()).contains("2 cells", "--keep-formulas");
        assertThat(run(predict + " --keep-formulas").out())
                .isEqualTo(guarded.out().replace("'", ""));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "train --", "inspect --model ", "train --input a --label y --model m --seed "})
    void aLongArgumentIsCutShort(String start) {
        assertThat(run(start + "x".repeat(5000)).err()).contains("Error").hasSizeLessThan(600);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Lost task 0.0 (TID 1) (host executor driver): java.lang.OutOfMemoryError: Java heap space | -Xmx
            ExecutorLostFailure (executor 3 exited) Reason: Command exited with code 52               | spark.executor.memory
            """)
    void sparksLackOfMemoryNamesTheRemedy(String sparksMessage, String remedy) {
        StringWriter err = new StringWriter();

        assertThat(Failures.report(new SparkException(sparksMessage), false, new PrintWriter(err)))
                .isEqualTo(1);
        assertThat(err.toString()).contains("Out of memory", remedy);
    }

    @Test
    void aWarningPrintsOnce() {
        StringWriter err = new StringWriter();
        try (Progress progress = Progress.start(new PrintWriter(err), Progress.Style.QUIET)) {
            progress.warn("odd");
            progress.warn("odd");
        }
        assertThat(err.toString().lines()).containsExactly("Warning: odd");
    }

    private static Run run(String arguments) {
        return Run.in(folder, arguments);
    }
}
