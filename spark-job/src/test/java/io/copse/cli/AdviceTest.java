package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.copse.cli.input.Workbooks;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A refusal's advice works when it is followed. */
class AdviceTest {
    private static final String TRAIN =
            "train --expert boosted --expert-option stages=5 --model @model --input @rows.csv --label y ";

    @TempDir
    Path folder;

    private static String rows(String header, IntFunction<String> row) {
        return IntStream.range(0, 40)
                .mapToObj(row)
                .collect(Collectors.joining("\n", header.isEmpty() ? "" : header + "\n", "\n"));
    }

    /** A file, flags that it starts with, and those that its refusals advise one after the other. */
    static Stream<Arguments> refusals() {
        String plain = rows("x,y", at -> at + "," + at % 7);
        String months = rows("x,y", at -> YearMonth.of(2020, 1).plusMonths(at) + "," + at % 7);
        return Stream.of(
                Arguments.of(plain + "50,\n", List.of("--handle-invalid skip")),
                Arguments.of(months + "provisional,\n", List.of("--na provisional", "--handle-invalid skip")),
                Arguments.of(plain + "odd,1\n", List.of("--categorical x")),
                Arguments.of(plain + "50,odd\n", List.of("--task classification")),
                Arguments.of(rows("x,y", at -> at + "," + List.of("NA", "EU").get(at % 2)), List.of("--not-na NA")),
                Arguments.of(
                        rows("x,y", at -> at + "," + List.of("NA", "EU", "US").get(at % 3)),
                        List.of("--handle-invalid skip")),
                Arguments.of(rows("x,y", at -> "K\u00f6ln" + at % 2 + "," + at), List.of("--encoding windows-1252")),
                Arguments.of(rows("x;y", at -> "1,2" + (10 + at) + ";" + at), List.of("--decimal comma")),
                Arguments.of(rows("x,y", at -> "01/0" + (2 + at % 7) + "/2024," + at), List.of("--date-order dmy")),
                Arguments.of(rows("x:y", at -> at + ":" + at % 7), List.of("--delimiter :")));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aFlagThatIsAdvisedGetsPastItsRefusal(String file, List<String> advice) throws IOException {
        Files.writeString(folder.resolve("rows.csv"), file, StandardCharsets.ISO_8859_1);
        String command = TRAIN;
        for (String flag : advice) {
            Run.in(folder, command).wasRefusedWith(flag.split(" ", -1)[0]);
            command += flag + " ";
        }

        Run.in(folder, command).succeeded();
        Run.in(folder, command).wasRefusedWith("--overwrite");
        Run.in(folder, command + "--overwrite").succeeded();
    }

    @Test
    void aFileWithoutAHeaderIsReadWithTheAdvisedNames() throws IOException {
        Files.writeString(folder.resolve("rows.csv"), rows("", at -> at / 3.0 + "," + at % 7));

        Run.in(folder, TRAIN).wasRefusedWith("--header-line 0", "column_2");
        Run.in(folder, TRAIN.replace("label y", "label column_2") + "--header-line 0")
                .succeeded();
    }

    @Test
    void anotherSheetIsChosenAsAdvised() throws IOException {
        String table = Workbooks.row(1, "x", "y")
                + IntStream.range(2, 30)
                        .mapToObj(at -> Workbooks.row(at, "" + at, "" + at % 7))
                        .collect(Collectors.joining());
        Files.write(folder.resolve("rows.csv"), Workbooks.of(false, Workbooks.row(1, "Read me"), table));

        Run.in(folder, TRAIN).wasRefusedWith("--sheet");
        Run.in(folder, TRAIN + "--sheet 2").succeeded();
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,2\n2,3\n", ",u,v\n0,1,2\n1,2,3\n", "from,to,road_id\n1,2,77\n2,3,78\n"})
    void edgesWhoseColumnsAreUnclearAreRefusedWithoutAdvisingAFlag(String edges) throws IOException {
        Files.writeString(folder.resolve("rows.csv"), rows("x,y", at -> 1 + at % 3 + "," + at / 3.0));
        Files.writeString(folder.resolve("edges.csv"), edges);
        String command = "train --input @rows.csv --label y --node x --edges @edges.csv --model @model";

        Run refused = Run.in(folder, command);
        Files.writeString(folder.resolve("edges.csv"), "u,v,distance_km\n1,2,1\n2,3,5\n");

        refused.wasRefusedWith("edges.csv", "a header");
        assertThat(refused.err()).doesNotContain("--header-line");
        Run.in(folder, command).succeeded();
    }
}
