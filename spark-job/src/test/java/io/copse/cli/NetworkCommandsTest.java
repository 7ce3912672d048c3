package io.copse.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkCommandsTest {
    private static final String TRAIN =
            "train --input @counts.csv --label crashes --node at --exposure years --model @model ";

    @TempDir
    Path folder;

    /** A road of 30 junctions, of which the last ten see ten times the crashes. Junction 025 has no rows. */
    @BeforeEach
    void writeRoad() throws IOException {
        write(
                "roads.csv",
                "from,to",
                IntStream.range(0, 29).mapToObj(at -> String.format(Locale.ROOT, "%03d,%03d", at, at + 1)));
        write(
                "counts.csv",
                "at,years,crashes",
                IntStream.range(0, 30)
                        .filter(at -> at != 25)
                        .mapToObj(at -> String.format(
                                Locale.ROOT, "%03d,%d,%d", at, 2 + at % 3, (2 + at % 3) * (at < 20 ? 2 : 20))));
        write("asked.csv", "at,years", Stream.of("005,1", "025,1", "025,2"));
    }

    private void write(String name, String header, Stream<String> lines) throws IOException {
        Files.write(
                folder.resolve(name), Stream.concat(Stream.of(header), lines).toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--master local[2]"})
    void aJunctionWithoutRowsHasItsNeighboursRate(String master) {
        Run.in(folder, TRAIN + "--edges @roads.csv " + master).succeeded();

        double[] counts = Run.in(folder, "predict --model @model --input @asked.csv --output -")
                .succeeded()
                .column("prediction");

        assertThat(counts[0]).isBetween(1.5, 2.7);
        assertThat(counts[1]).isBetween(15.0, 25.0);
        assertThat(counts[2]).isCloseTo(2 * counts[1], within(1e-3));
    }

    @Test
    void badEdgesAndExposuresAreNamed() throws IOException {
        write("bad.csv", "from,to,length", Stream.of("001,002,-4"));

        Run.in(folder, TRAIN + "--edges @bad.csv").wasRefusedWith("bad.csv", "-4", "not negative");
        Run.in(folder, TRAIN + "--edges @absent.csv").wasRefusedWith("absent.csv");
        Run.in(folder, TRAIN).wasRefusedWith("--edges");
        write("counts.csv", "at,years,crashes", Stream.of("001,1,2", "002,-1,3", "003,2,0"));
        Run.in(folder, TRAIN + "--edges @roads.csv").wasRefusedWith("years", "-1");
        assertThat(folder.resolve("model")).doesNotExist();
    }
}
