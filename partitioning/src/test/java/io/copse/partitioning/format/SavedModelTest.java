package io.copse.partitioning.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.partitioning.TestTable;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.settings.Settings;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SavedModelTest {
    private static final Settings SETTINGS = Settings.of("tree").withOption("members", "2");
    private static final ResidentModel OLD = TestTable.surface(20, 1).fit(SETTINGS);
    private static final ResidentModel NEW = TestTable.surface(30, 2).fit(SETTINGS);
    private static final StageState STAGE =
            StageState.of(TestTable.surface(1, 1).columns(), SETTINGS);

    @TempDir
    Path parent;

    private Path path;

    @BeforeEach
    void saveTheOldModel() throws IOException {
        path = parent.resolve("model");
        save(OLD, new LocalLocation(path.toString()), false);
    }

    private void save(ResidentModel model, Location location, boolean overwrite) throws IOException {
        new ModelSaver(ModelFolder.at(location), overwrite, "").save(model, STAGE);
    }

    private long loadedRows() throws IOException {
        return SavedModel.open(ModelFolder.local(path.toString()))
                .load()
                .model()
                .summary()
                .rows();
    }

    private void assertRefused(String... fragments) {
        assertThatThrownBy(this::loadedRows)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContainingAll(fragments);
    }

    /** A location that, like all reached from it, does nothing after so many operations, as if the process were killed. */
    private static Location dying(Location real, AtomicInteger left) {
        return (Location) Proxy.newProxyInstance(
                Location.class.getClassLoader(), new Class<?>[] {Location.class}, (proxy, method, arguments) -> {
                    if (method.getExceptionTypes().length > 0 && left.getAndDecrement() <= 0) {
                        throw new IOException("killed");
                    }
                    Object result = method.getName().equals("moveTo")
                            ? method.invoke(real, new LocalLocation(arguments[0].toString()))
                            : method.invoke(real, arguments);
                    if (result instanceof List<?> children) {
                        return children.stream()
                                .map(child -> dying((Location) child, left))
                                .toList();
                    }
                    return result instanceof Location other ? dying(other, left) : result;
                });
    }

    @Test
    void aLinkIsFollowedUnlessItLeadsNowhere() throws IOException {
        Path link = Files.createSymbolicLink(parent.resolve("link"), path);
        save(NEW, new LocalLocation(link.toString()), true);
        assertThat(link).isSymbolicLink();
        assertThat(loadedRows()).isEqualTo(30);

        new LocalLocation(path.toString()).delete();
        assertThatThrownBy(() -> save(NEW, new LocalLocation(link.toString()), true))
                .hasMessageContaining("is a file");
    }

    @Test
    void aSaveKilledAtAnyStepLeavesAWholeModel() throws IOException {
        int keptOld = 0;
        for (int operations = 0; ; operations++) {
            try {
                save(NEW, dying(new LocalLocation(path.toString()), new AtomicInteger(operations)), true);
                break;
            } catch (IOException killed) {
                assertThat(loadedRows()).isIn(20L, 30L);
                keptOld += loadedRows() == 20 ? 1 : 0;
                save(OLD, new LocalLocation(path.toString()), true);
            }
        }
        assertThat(keptOld).isGreaterThan(10);
        assertThat(loadedRows()).isEqualTo(30);
        assertThat(parent.toFile().list()).containsExactly("model");
    }

    @Test
    void nothingIsReplacedUnaskedAndForeignFilesNever() throws IOException {
        assertThatThrownBy(() -> save(NEW, new LocalLocation(path.toString()), false))
                .hasMessageContaining("--overwrite");
        Files.writeString(path.resolve("notes.txt"), "mine");
        assertThatThrownBy(() -> save(NEW, new LocalLocation(path.toString()), true))
                .hasMessageContaining("'notes.txt'");
        assertThat(loadedRows()).isEqualTo(20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"model.json", "head.bin", "shards/000000.bin"})
    void anAlteredTruncatedOrMissingFileIsRefused(String name) throws IOException {
        byte[] content = Files.readAllBytes(path.resolve(name));
        content[content.length / 2] ^= 1;
        Files.write(path.resolve(name), content);
        assertRefused("damaged", name);
        Files.write(path.resolve(name), Arrays.copyOf(content, content.length / 3));
        assertRefused("damaged", name);
        Files.delete(path.resolve(name));
        assertRefused(name + " is missing");
    }

    @Test
    void aNewerFormatIsRefusedWithBothVersions() throws IOException {
        Files.writeString(path.resolve("model.json"), "{\"formatVersion\": 99}");
        assertRefused("version 99", "up to " + Manifest.FORMAT_VERSION, "Upgrade");
    }

    @Test
    void aPathWithoutAModelIsRefused() {
        path = parent.resolve("nothing");
        assertRefused("no model at");
        path = parent;
        assertRefused("not a Copse model");
    }

    @Test
    void aDamagedSizeAllocatesNothing() {
        for (byte last : new byte[] {0x7F, -1}) {
            assertThatThrownBy(() -> new BinaryReader(new byte[] {-1, -1, -1, last, 0, 0}).readDoubles())
                    .isInstanceOf(InvalidInputException.class);
        }
    }
}
