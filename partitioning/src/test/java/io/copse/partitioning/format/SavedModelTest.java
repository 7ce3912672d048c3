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
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model.json",
                "head.bin",
                "shards/a.csv",
                "shards/000000.bin",
                "metadata/notes.txt",
                "metadata/_SUCCESS",
                "metadata/part-00000",
                "notes.crc"
            })
    void aFolderThatOnlyLooksLikeAModelIsKept(String name) throws IOException {
        Path file = parent.resolve("other").resolve(name);
        Files.createDirectories(file.getParent());
        Files.writeString(file, "{\"formatVersion\": 1}");

        assertThatThrownBy(() -> save(NEW, new LocalLocation(parent + "/other"), true))
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("would be lost");
        assertThat(file).exists();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "model.json",
                "shards/a.csv",
                "shards/000007.bin",
                "shards/old/000000.bin",
                "metadata/notes.txt",
                "metadata/part-00000",
                ".head.bin.crc"
            })
    void aModelWithAnotherFileInItIsKept(String name) throws IOException {
        Files.createDirectories(path.resolve(name).getParent());
        Files.writeString(path.resolve(name), "{\"mine\": 1}");

        assertThatThrownBy(() -> save(NEW, new LocalLocation(path.toString()), true))
                .hasMessageContaining("would be lost");
        assertThat(path.resolve(name)).hasContent("{\"mine\": 1}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"model.json", "model.crc32c", "head.bin", "shards/000000.bin", "metadata/part-00000"})
    void aDamagedModelCanBeReplaced(String name) throws IOException {
        Files.write(path.resolve(name), new byte[] {0, 0, 0, 7, -1});
        save(NEW, new LocalLocation(path.toString()), true);
        Files.delete(path.resolve(name));
        save(NEW, new LocalLocation(path.toString()), true);

        assertThat(loadedRows()).isEqualTo(30);
    }

    @Test
    void noModelIsSavedInsideAnother() throws IOException {
        Path link = Files.createSymbolicLink(parent.resolve("link"), path.resolve("shards"));

        assertThatThrownBy(() -> save(NEW, new LocalLocation(link + "/deep/new"), true))
                .hasMessageContaining("inside the model");
        assertThat(path.resolve("shards/deep")).doesNotExist();
    }

    @Test
    void permissionsAreKeptAndNeverWider() throws IOException {
        Map<String, String> modes = Map.of(
                "", "r-xr-x---", "shards", "rwx------", "shards/000000.bin", "rw-------", "model.json", "rw-r-----");
        for (Map.Entry<String, String> mode : modes.entrySet()) {
            Files.setPosixFilePermissions(
                    path.resolve(mode.getKey()), PosixFilePermissions.fromString(mode.getValue()));
        }

        replaceWith(inbox -> {
            assertThat(modeOf(Path.of(inbox.folder().parent().toString()))).isEqualTo("rwx------");
            return List.of(inbox.write(0, NEW.savedShards().get(0)));
        });

        for (Map.Entry<String, String> mode : modes.entrySet()) {
            assertThat(modeOf(path.resolve(mode.getKey()))).isEqualTo(mode.getValue());
        }
    }

    @Test
    void ofTwoSavesAtOnceOneWinsAndTheOtherSaysSo() throws IOException {
        replaceWith(inbox -> {
            assertThatThrownBy(() -> save(OLD, new LocalLocation(path.toString()), true))
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("Another save", "not saved");
            return List.of(inbox.write(0, NEW.savedShards().get(0)));
        });

        assertThat(loadedRows()).isEqualTo(30);
        assertThat(parent.toFile().list()).containsExactly("model");
    }

    @Test
    void aKilledDuplicateOfATaskHarmsNothing() throws IOException {
        List<ShardInbox> inboxes = new ArrayList<>();
        replaceWith(inbox -> {
            inboxes.add(inbox);
            ShardInbox.Receipt counted = inbox.write(0, NEW.savedShards().get(0));
            inbox.write(0, new byte[3]);
            return List.of(counted);
        });

        assertThatThrownBy(() -> inboxes.get(0).write(0, new byte[3])).isInstanceOf(InvalidInputException.class);
        assertThat(loadedRows()).isEqualTo(30);
        assertThat(parent.toFile().list()).containsExactly("model");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aShardThatWasStoredWronglyIsNotPublished(int lostBytes) throws IOException {
        byte[] shard = NEW.savedShards().get(0);

        assertThatThrownBy(() -> replaceWith(inbox -> {
                    ShardInbox.Receipt receipt = inbox.write(0, shard);
                    inbox.folder().child(receipt.name()).write(new byte[shard.length - lostBytes]);
                    return List.of(receipt);
                }))
                .hasMessageContainingAll("not saved", "shards/000000.bin");
        assertThat(loadedRows()).isEqualTo(20);
    }

    private void replaceWith(ModelSaver.ShardWriter shards) throws IOException {
        new ModelSaver(ModelFolder.local(path.toString()), true, "").save(NEW.model(), STAGE, shards);
    }

    private static String modeOf(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }
}
