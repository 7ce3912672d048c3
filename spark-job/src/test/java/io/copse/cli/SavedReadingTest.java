package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.copse.spark.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What training read, later commands read alike, with and without Spark. */
class SavedReadingTest {
    @TempDir
    Path folder;

    private void write(String name, String header, int rows, IntFunction<String> row) throws IOException {
        Files.write(
                folder.resolve(name),
                Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row))
                        .toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " --master local[2]"})
    void codesMatchAndUnseenOnesAreCounted(String where) throws IOException {
        TestSpark.session();
        write(
                "train.csv",
                "store,area,y",
                90,
                row -> row % 3 + "," + (row == 5 ? "-1" : (1 + row % 5) + ".500") + "," + (100 * (row % 3) + row % 5));
        Run.in(
                        folder,
                        "train --input @train.csv --label y --model @m --expert tree --categorical store --decimal comma --na -1"
                                + where)
                .succeeded();
        write(
                "new.csv",
                "store,area,y",
                4,
                row -> List.of("02,4.500,203", "9,1.500,0", "8,1.500,0", "1,-1,100")
                        .get(row));
        Run predicted = Run.in(folder, "predict --input @new.csv --model @m --output -" + where)
                .succeeded();
        assertThat(predicted.column("prediction")[0]).isCloseTo(203, within(1.5));
        assertThat(predicted.err())
                .containsOnlyOnce("Column 'store' has 2 rows with a category that training did not see, such as '8'");
        assertThat(Run.in(folder, "evaluate --input @new.csv --model @m" + where)
                        .succeeded()
                        .err())
                .contains("has 2 rows with a category");
    }

    @Test
    void numberedDatesAreForecastAsSuch() throws IOException {
        write(
                "months.csv",
                "month,y",
                48,
                row -> (2021 + row / 12) * 100 + 1 + row % 12 + "," + Math.sin(row * Math.PI / 6));
        Run.in(folder, "train --input @months.csv --label y --time month --model @m")
                .succeeded();
        assertThat(Run.in(folder, "forecast --model @m --horizon 3 --output -")
                        .succeeded()
                        .column("month"))
                .containsExactly(202501, 202502, 202503);
        write("days.csv", "day,y", 48, row -> 45_600 + row + "," + row % 7);
        assertThat(Run.in(folder, "train --input @days.csv --label y --time day --model @d")
                        .succeeded()
                        .err())
                .contains("serial dates");
        assertThat(Run.in(folder, "forecast --model @d --horizon 2 --output -")
                        .succeeded()
                        .column("day"))
                .containsExactly(45_648, 45_649);
        Run.in(folder, "train --input @months.csv --label y --time month --numeric month --model @n")
                .succeeded();
        assertThat(Run.in(folder, "forecast --model @n --horizon 1 --output -")
                        .succeeded()
                        .column("month"))
                .containsExactly(202413);
    }
}
