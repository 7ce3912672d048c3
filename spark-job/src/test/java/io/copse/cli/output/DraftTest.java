package io.copse.cli.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DraftTest {
    @TempDir
    Path folder;

    @Test
    void aFileKeepsItsPermissionsAndItsLinkAndIsPrivateMeanwhile() throws IOException {
        Path file = Files.writeString(folder.resolve("out.csv"), "old");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), file);

        Draft.writeText(at("link.csv"), out -> {
            assertThat(modeOf(folder.toFile().listFiles(File::isDirectory)[0].toPath()))
                    .isEqualTo("rwx------");
            out.write("new");
        });

        assertThat(link).isSymbolicLink();
        assertThat(file).hasContent("new");
        assertThat(modeOf(file)).isEqualTo("rw-r-----");
    }

    @Test
    void aParquetFolderKeepsItsPermissions() throws IOException {
        at("out/part-0-a.parquet").write("PAR1".getBytes(StandardCharsets.UTF_8));
        Files.setPosixFilePermissions(
                folder.resolve("out/part-0-a.parquet"), PosixFilePermissions.fromString("rw-------"));
        Files.setPosixFilePermissions(folder.resolve("out"), PosixFilePermissions.fromString("rwxr-x---"));

        try (Draft draft = new Draft(at("out"))) {
            draft.location().child("part-0-b.parquet").write(new byte[1]);
            draft.publishFolder();
        }

        assertThat(modeOf(folder.resolve("out"))).isEqualTo("rwxr-x---");
        assertThat(modeOf(folder.resolve("out/part-0-b.parquet"))).isEqualTo("rw-------");
        assertThat(folder.toFile().list()).containsExactly("out");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mine.parquet", "year=2020/part-0-a.parquet", ".notes.crc", "_SUCCESS"})
    void aFolderOfOtherFilesIsNoEarlierOutput(String name) throws IOException {
        at("out/" + name).write("PAR1".getBytes(StandardCharsets.UTF_8));

        assertThatThrownBy(() -> Targets.requireParquetOutput(at("out"))).isInstanceOf(InvalidInputException.class);
    }

    @Test
    void whatAKilledRunLeftGoesAndWhatALiveOneWritesStays() throws IOException {
        String killed = ".copse-draft-" + UUID.randomUUID();
        at(killed + "/draft").write(new byte[1]);
        at(killed + "/earlier/set-aside").write(new byte[1]);
        at(killed + ".lock").write(new byte[0]);
        at(".copse-notes").write(new byte[1]);

        Draft.writeText(at("first.csv"), out -> {
            Draft.writeText(at("second.csv"), other -> other.write("2"));
            out.write("1");
        });

        assertThat(folder.resolve("first.csv")).hasContent("1");
        assertThat(folder.toFile().list())
                .containsExactlyInAnyOrder("first.csv", "second.csv", "set-aside", ".copse-notes");
    }

    private Location at(String name) {
        return new LocalLocation(folder.resolve(name).toString());
    }

    private static String modeOf(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }
}
