package io.copse.partitioning.format;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.copse.InvalidInputException;
import io.copse.kernels.data.Points;
import io.copse.scorer.Scorer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Damages saved models behind valid checksums. Each must then answer, or be refused as the user's to mend. */
class DamagedModelFuzzTest {
    private static final int TRIALS = Integer.getInteger("copse.fuzz.trials", 20);
    private static final List<String> ODD_JSON = List.of(
            "null",
            "-1",
            "0",
            "1",
            "1e400",
            "2147483648",
            "\"\"",
            "\"x\"",
            "\"kalman\"",
            "\"CATEGORY\"",
            "\"TIME\"",
            "[]",
            "[null]",
            "{}",
            "true");
    private static final int[] ODD_INTS = {-1, 0, 1, 2, 1000, 1 << 28, Integer.MAX_VALUE, Integer.MIN_VALUE};
    private static final double[] ODD_DOUBLES = {Double.NaN, Double.POSITIVE_INFINITY, 0, -1, 1e300, 1e-300};

    @ParameterizedTest
    @MethodSource("io.copse.partitioning.format.ReleasedModelsTest#models")
    void answersOrIsRefused(Path fixture, @TempDir Path copy) throws IOException {
        Question question = questionFor(fixture);
        Files.createDirectory(copy.resolve(ModelFolder.SHARDS));
        for (int trial = 0; trial < TRIALS; trial++) {
            writeDamaged(
                    fixture,
                    copy,
                    new Random(31L * fixture.getFileName().toString().hashCode() + 7919L * trial));
            try {
                question.ask(copy);
            } catch (InvalidInputException refused) {
                assertThat(refused).message().isNotBlank();
            } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
                throw new AssertionError(fixture + ", trial " + trial, failure);
            }
        }
    }

    private interface Question {
        void ask(Path folder) throws IOException;
    }

    private static Question questionFor(Path fixture) throws IOException {
        if (Files.exists(NamedQuery.fileOf(fixture))) {
            NamedQuery query = NamedQuery.read(fixture).get(0);
            return folder -> NamedQuery.ask(Scorer.load(folder), query.row());
        }
        double[] line = Arrays.stream(
                        Files.readAllLines(Path.of(fixture + ".csv")).get(0).split(","))
                .mapToDouble(Double::parseDouble)
                .toArray();
        Points query = new Points(Arrays.copyOf(line, line.length - 2), 1, line.length - 2);
        return folder ->
                SavedModel.open(ModelFolder.local(folder.toString())).load().predict(query);
    }

    static void writeDamaged(Path fixture, Path copy, Random random) throws IOException {
        ObjectNode manifest = (ObjectNode)
                Json.MAPPER.readTree(fixture.resolve(ModelFolder.MANIFEST).toFile());
        int target = random.nextInt(3);
        manifest.set("head", copyPart(fixture, copy, ModelFolder.HEAD, target == 0, random));
        ArrayNode shards = (ArrayNode) manifest.get("shards");
        for (int shard = 0; shard < shards.size(); shard++) {
            shards.set(shard, copyPart(fixture, copy, ModelFolder.shardName(shard), target == 1, random));
        }
        if (target == 2) {
            damage(manifest, random);
        }
        byte[] text = Json.MAPPER.writeValueAsBytes(manifest);
        Files.write(copy.resolve(ModelFolder.MANIFEST), text);
        Files.writeString(
                copy.resolve(ModelFolder.MANIFEST_CHECKSUM), FileDigest.of(text).crc32c());
    }

    private static JsonNode copyPart(Path fixture, Path copy, String name, boolean damaged, Random random)
            throws IOException {
        byte[] content = Files.readAllBytes(fixture.resolve(name));
        content = damaged ? damage(content, random) : content;
        Files.write(copy.resolve(name), content);
        return Json.MAPPER.valueToTree(FileDigest.of(content));
    }

    private static byte[] damage(byte[] content, Random random) {
        if (content.length <= Double.BYTES) {
            return new byte[0];
        }
        // Sizes and settings crowd at the start.
        int at = random.nextInt(Math.min(content.length - Double.BYTES, random.nextBoolean() ? 128 : content.length));
        ByteBuffer bytes = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
        switch (random.nextInt(7)) {
            case 0 -> {
                return Arrays.copyOf(content, at);
            }
            case 1, 2 -> bytes.put(at, (byte) (content[at] ^ 1 << random.nextInt(Byte.SIZE)));
            case 3, 4 -> bytes.putInt(at & -Integer.BYTES, ODD_INTS[random.nextInt(ODD_INTS.length)]);
            default -> bytes.putDouble(at & -Integer.BYTES, ODD_DOUBLES[random.nextInt(ODD_DOUBLES.length)]);
        }
        return content;
    }

    /** Replaces or removes one value, at any depth. */
    private static void damage(JsonNode parent, Random random) throws IOException {
        int index = random.nextInt(parent.size());
        List<String> names = new ArrayList<>();
        parent.fieldNames().forEachRemaining(names::add);
        JsonNode child = parent.isArray() ? parent.get(index) : parent.get(names.get(index));
        JsonNode odd = Json.MAPPER.readTree(ODD_JSON.get(random.nextInt(ODD_JSON.size())));
        boolean remove = random.nextInt(4) == 0;
        if (!child.isEmpty() && random.nextInt(5) > 0) {
            damage(child, random);
        } else if (parent instanceof ArrayNode array) {
            var unused = remove ? array.remove(index) : array.set(index, odd);
        } else if (parent instanceof ObjectNode object) {
            var unused = remove ? object.remove(names.get(index)) : object.replace(names.get(index), odd);
        }
    }
}
