package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TextCommandsTest {
    private static final List<String> WORDS =
            List.of("one two three four five six seven eight nine ten eleven twelve".split(" "));

    @TempDir
    Path folder;

    @Test
    void aColumnOfSentencesIsReadAndOneOfIdentifiersLeftOut() throws IOException {
        Random random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("ticket,note,year,y"));
        for (int row = 0; row < 400; row++) {
            int[] words = random.ints(0, 12).distinct().limit(4).toArray();
            lines.add(
                    "T" + row + "," + Arrays.stream(words).mapToObj(WORDS::get).collect(Collectors.joining(" ")) + ","
                            + (2000 + row / 40) + "," + (Arrays.stream(words).sum() + random.nextGaussian()));
        }
        Files.write(folder.resolve("in.csv"), lines);

        Run trained = Run.in(
                        folder,
                        "train --input @in.csv --label y --ordered-by YEAR --decreasing YEAR --save-rows false --expert boosted --expert-option stages=50 --model @m")
                .succeeded();

        assertThat(trained.out())
                .contains(
                        "Chose to read as text: note",
                        "Later rows: RMSE",
                        "'year' from 2008 on",
                        "never rises with year",
                        "Chose saved rows: none");
        assertThat(trained.err()).contains("'ticket' looks like an identifier").doesNotContain("'note'");
        assertThat(Run.in(folder, "inspect --model @m").succeeded().out())
                .containsPattern("(9\\d|100)\\.\\d% +note \\(text\\)");
        assertThat(Run.in(folder, "evaluate --model @m --input @in.csv --report @r.html")
                        .succeeded()
                        .err())
                .doesNotContain("did not see");
        assertThat(Run.reportData(folder.resolve("r.html"))
                        .path("worst")
                        .path("features")
                        .toString())
                .isEqualTo("[\"year\"]");
        Run.in(folder, "train --input @in.csv --label y --text notes --model @n")
                .wasRefusedWith("--text", "Did you mean 'note'");
    }
}
