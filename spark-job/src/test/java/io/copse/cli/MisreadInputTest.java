package io.copse.cli;

import static io.copse.cli.input.Workbooks.row;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.cli.input.Workbooks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that would give a wrong answer if they were read as they stand, and nothing were said. */
class MisreadInputTest {
    private static final String TRAIN = "train --expert tree --overwrite --model @model --label y --input @";
    private static final String PREDICT = "predict --model @model --output - --input @";

    @TempDir
    Path folder;

    private void write(String name, String header, int rows, IntFunction<String> row) throws IOException {
        Files.writeString(
                folder.resolve(name),
                IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n", header + "\n", "\n")));
    }

    private Run run(String command) {
        return Run.in(folder, command).succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"text.csv", "book.xlsx"})
    void aPercentageMeansTheSameInAWorkbookAndInText(String trained) throws IOException {
        write("text.csv", "off,y", 40, at -> at + "%," + at);
        write("bare.csv", "off,y", 40, at -> at / 100.0 + "," + at);
        Files.write(
                folder.resolve("book.xlsx"),
                Workbooks.of(
                        false,
                        row(1, "off", "y")
                                + IntStream.range(0, 40)
                                        .mapToObj(at -> row(at + 2, at / 100.0 + "@4", "" + at))
                                        .collect(Collectors.joining())));
        run(TRAIN + trained);

        Run text = run(PREDICT + "text.csv");

        assertThat(text.column("prediction"))
                .containsExactly(run(PREDICT + "book.xlsx").column("prediction"));
        assertThat(text.column("prediction")[20]).isCloseTo(20, within(1.0));
        assertThat(text.err()).isEmpty();
        assertThat(run(PREDICT + "bare.csv").err().contains("'off'")).isEqualTo(trained.equals("text.csv"));
    }

    @Test
    void offsetsOnOneSideOnlyAreNamed() throws IOException {
        for (String zone : List.of("", "Z", "+09:00")) {
            write(
                    "at" + zone.length(),
                    "at,y",
                    48,
                    hour -> LocalDateTime.of(2024, 5, 1, 0, 0).plusHours(hour) + zone + "," + hour % 24);
        }

        run(TRAIN + "at0");
        assertThat(run(PREDICT + "at6").err()).contains("'at' has a time zone or offsets, but had none");
        assertThat(run(PREDICT + "at0").err() + run(PREDICT + "at1").err()).isEmpty();
        run(TRAIN + "at6");
        assertThat(run(PREDICT + "at0").err()).contains("'at' has no time zone or offsets, but had them");
        assertThat(run(PREDICT + "at6").err() + run(PREDICT + "at1").err()).isEmpty();
    }

    @Test
    void subtotalsAreNamedAndNotesLeftOut() throws IOException {
        write(
                "rows.csv",
                "region,x,y",
                44,
                at -> at % 21 == 20
                        ? "r" + at / 21 + " Total,,400"
                        : at < 42
                                ? "r" + at / 21 + "," + at + "," + at
                                : at == 42 ? "Total,,800" : ",,\nSource: the ledger,,\nProvisional");

        Run trained = run(TRAIN + "rows.csv");

        assertThat(trained.out()).contains("Rows: 42");
        assertThat(trained.err())
                .contains(
                        "2 rows named like totals: 'r0 Total' (line 22), 'r1 Total' (line 43)",
                        "1 totals row, 2 note rows");
    }

    @Test
    void whatLooksLikeANoteIsDataIfRowsFollowIt() throws IOException {
        write("rows.csv", "kind,y", 30, at -> "k" + at % 2 + "," + at);
        Files.writeString(folder.resolve("later.csv"), "kind,y\nk0,1\n\nk1,\nk0,2\nk1,\n");
        run(TRAIN + "rows.csv");

        assertThat(run(PREDICT + "later.csv").column("prediction")).hasSize(4);
    }

    @Test
    void aClassCalledNaIsKeptOnRequestAndOneThatIsNewIsNamed() throws IOException {
        write(
                "rows.csv",
                "x,y",
                60,
                at -> at + "," + List.of("NA", "EU", "APAC").get(at / 20));
        Files.writeString(folder.resolve("later.csv"), "x,y\n1,Extreme\n2,NA\n");
        String evaluate = "evaluate --model @model --input @later.csv";

        Run.in(folder, TRAIN + "rows.csv").wasRefusedWith("20 cells like 'NA' (line 2)", "--not-na 'NA'");
        assertThat(run(TRAIN + "rows.csv --handle-invalid skip").err()).contains("--not-na 'NA'");
        assertThat(run(TRAIN + "rows.csv --not-na NA").out()).contains("Rows: 60", "Classes: APAC, EU, NA");
        Run.in(folder, evaluate).wasRefusedWith("'Extreme' (line 2)", "--handle-invalid skip");
        assertThat(run(evaluate + " --handle-invalid skip").err())
                .contains("'Extreme' (line 2)", "scores leave them out");
    }

    @Test
    void durationsAndWeekNumbersAreNamedButCodesAreNot() throws IOException {
        write(
                "rows.csv",
                "trip,zip,week,y",
                100,
                at -> at % 20 + "h" + (at % 4 == 0 ? "" : " 40m") + "," + (10_000 + at % 25) + ","
                        + (201_701 + at / 50 * 100 + at % 50) + "," + at);

        assertThat(run(TRAIN + "rows.csv --categorical zip").out())
                .contains("'trip' is text", "durations")
                .doesNotContain("'zip'");
        assertThat(run(TRAIN.replace("tree", "kalman --kernel trend") + "rows.csv --time week --features week")
                        .out())
                .contains("'week' looks like years and weeks");
    }

    @Test
    void theOutputOfPredictIsEvaluatedThoughItsHeadingsWereGuarded() throws IOException {
        write("rows.csv", "=x,@y", 40, at -> at + "," + at);
        run("train --expert tree --model @model --label=@y --input @rows.csv");
        run("predict --model @model --input @rows.csv --output @out.csv");

        assertThat(Files.readString(folder.resolve("out.csv"))).startsWith("'=x,'@y");
        assertThat(run("evaluate --model @model --input @out.csv").out())
                .isEqualTo(run("evaluate --model @model --input @rows.csv").out());
    }
}
