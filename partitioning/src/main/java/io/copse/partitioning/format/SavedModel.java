package io.copse.partitioning.format;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.copse.InvalidInputException;
import io.copse.kernels.data.ModelDamage;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A model on storage, read and checked as far as its head. Its shards are checked as they are read.
 *
 * @param provenance the versions and platform that saved it
 */
public record SavedModel(
        ModelFolder folder,
        int formatVersion,
        Model model,
        StageState stage,
        Map<String, String> provenance,
        List<FileDigest> shards) {

    /** More than the manifest of a model at every stated limit. */
    private static final long MOST_MANIFEST_BYTES = 1L << 29;

    public static SavedModel open(ModelFolder named) throws IOException {
        ModelFolder folder = named.current();
        Manifest manifest = readManifest(folder);
        byte[] head = folder.read(ModelFolder.HEAD, manifest.head());
        Model model = ModelDamage.refusedIn(() -> HeadFile.read(manifest, head));
        if (model.head().shardCount() != manifest.shards().size()) {
            throw folder.damaged(ModelFolder.MANIFEST + " lists the wrong number of shards");
        }
        return new SavedModel(
                folder, manifest.formatVersion(), model, manifest.stage(), manifest.provenance(), manifest.shards());
    }

    public long shardBytes() {
        return shards.stream().mapToLong(FileDigest::bytes).sum();
    }

    /** Holds every shard against its size and checksum, without keeping any in memory. */
    public void verifyShards() throws IOException {
        for (int index = 0; index < shards.size(); index++) {
            folder.verify(ModelFolder.shardName(index), shards.get(index));
        }
    }

    /** Reads every shard into this JVM. */
    public ResidentModel load() throws IOException {
        List<byte[]> content = new ArrayList<>();
        for (FileDigest part : shards) {
            content.add(folder.readShard(content.size(), part));
        }
        return new ResidentModel(model, content);
    }

    static Manifest readManifest(ModelFolder folder) throws IOException {
        requireModel(folder);
        byte[] content = readSmall(folder, ModelFolder.MANIFEST);
        try {
            JsonNode tree = Json.MAPPER.readTree(content);
            // Before the checksum, which a later format may keep elsewhere.
            long version = tree.path("formatVersion").asLong();
            if (version > Manifest.FORMAT_VERSION) {
                throw new InvalidInputException("The model in '" + folder.location() + "' has format version " + version
                        + ", and this Copse reads versions up to " + Manifest.FORMAT_VERSION + ". Upgrade Copse.");
            }
            String checksum = new String(readSmall(folder, ModelFolder.MANIFEST_CHECKSUM), StandardCharsets.UTF_8);
            if (!checksum.strip().equals(FileDigest.of(content).crc32c())) {
                throw folder.damaged(ModelFolder.MANIFEST + " does not match its checksum");
            }
            Manifest manifest = Json.MAPPER.treeToValue(Manifest.upgraded(tree), Manifest.class);
            if (manifest == null
                    || version < 1
                    || Stream.of("features", "summary", "shards", "reading")
                            .map(tree::path)
                            .anyMatch(SavedModel::holdsNull)
                    || manifest.importances().length < manifest.features().size()) {
                throw folder.damaged(ModelFolder.MANIFEST + " lacks a value");
            }
            return manifest;
        } catch (JsonProcessingException | CharConversionException malformed) {
            throw folder.damaged(ModelFolder.MANIFEST + " cannot be parsed");
        }
    }

    private static boolean holdsNull(JsonNode tree) {
        for (JsonNode child : tree) {
            if (child.isNull() || holdsNull(child)) {
                return true;
            }
        }
        return false;
    }

    private static void requireModel(ModelFolder folder) throws IOException {
        if (!folder.exists()) {
            throw new InvalidInputException(
                    "There is no model at '" + folder.location() + "'. Check the path, or train one first.");
        }
        boolean isFolder = folder.location().isFolder();
        if (isFolder && folder.file("stages").exists()) {
            throw new InvalidInputException(
                    "'" + folder.location() + "' holds a whole pipeline. Load it as a PipelineModel,"
                            + " or name the Copse model's own folder under its 'stages'.");
        }
        if (!isFolder
                || !(folder.file(ModelFolder.MANIFEST).exists()
                        || folder.file(ModelFolder.HEAD).exists())) {
            throw new InvalidInputException("'" + folder.location()
                    + "' is not a Copse model: name a folder that holds " + ModelFolder.MANIFEST + ".");
        }
    }

    private static byte[] readSmall(ModelFolder folder, String name) throws IOException {
        folder.requirePresent(name);
        if (folder.file(name).size() > MOST_MANIFEST_BYTES) {
            throw folder.damaged(name + " is far too large");
        }
        return folder.file(name).read();
    }
}
