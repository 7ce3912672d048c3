package io.copse.partitioning.format;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * Writes a model under a temporary name and then renames it. Wherever a save stops, {@link SavedModel#open} finds either
 * the old model or the new one, whole.
 *
 * @param sparkVersion of the Spark that is saving, or empty if there is none
 */
public record ModelSaver(ModelFolder target, boolean overwrite, String sparkVersion) {
    private static final String STAGE_CLASS = "io.copse.spark.GaussianProcessRegressionModel";

    /** MLlib insists on a version; this is the oldest that reads the stage. */
    private static final String OLDEST_SPARK = "3.5.0";

    /** Refuses a target that may not be replaced. Call it before training too, so that no work is wasted. */
    public void requireWritable() throws IOException {
        if (!target.exists()) {
            return;
        }
        if (!target.location().isFolder()) {
            throw new InvalidInputException(
                    "'" + target.location() + "' is a file, and a model is a folder. Choose another path.");
        }
        List<String> entries =
                target.location().children().stream().map(Location::name).toList();
        boolean otherStage = entries.contains(ModelFolder.METADATA)
                && !entries.contains(ModelFolder.MANIFEST)
                && target.file(ModelFolder.METADATA + "/_SUCCESS").exists();
        for (String entry : entries) {
            // Hadoop keeps a hidden checksum beside each local file.
            if (!otherStage && !ModelFolder.ENTRIES.contains(entry) && !entry.endsWith(".crc")) {
                throw new InvalidInputException("'" + target.location() + "' holds '" + entry
                        + "', which is no part of a model and would be lost. Move it, or choose another path.");
            }
        }
        if (!entries.isEmpty() && !overwrite) {
            throw new InvalidInputException("There is already a model at '" + target.location()
                    + "'. Choose another path, or replace it with --overwrite or write().overwrite().");
        }
    }

    public void save(ResidentModel model, StageState stage) throws IOException {
        save(model.model(), stage, staging -> {
            List<FileDigest> parts = new ArrayList<>();
            for (byte[] shard : model.savedShards()) {
                parts.add(staging.writeShard(parts.size(), shard));
            }
            return parts;
        });
    }

    public void save(Model model, StageState stage, ShardWriter shardWriter) throws IOException {
        requireWritable();
        ModelFolder staging = target.companion("saving-" + UUID.randomUUID());
        try {

            FileDigest headPart = staging.write(ModelFolder.HEAD, HeadFile.write(model));
            List<FileDigest> shards = shardWriter.writeTo(staging);
            writeDescriptions(staging, Manifest.of(model, stage, provenance(), headPart, shards));
            requireComplete(staging, shards);
            publish(staging);
        } finally {
            staging.location().delete();
        }
        for (Location entry : target.location().parent().children()) {
            // The replaced model, and whatever killed saves left behind.
            if (entry.name().startsWith(target.companionPrefix())) {
                entry.delete();
            }
        }
    }

    private void writeDescriptions(ModelFolder staging, Manifest manifest) throws IOException {
        FileDigest written = staging.write(
                ModelFolder.MANIFEST,
                Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
        staging.write(ModelFolder.MANIFEST_CHECKSUM, line(written.crc32c()));
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put("class", STAGE_CLASS);
        metadata.put("timestamp", System.currentTimeMillis());
        metadata.put("sparkVersion", sparkVersion.isEmpty() ? OLDEST_SPARK : sparkVersion);
        metadata.put("uid", manifest.stage().uid());
        metadata.put("paramMap", manifest.stage().params());
        metadata.put("defaultParamMap", manifest.stage().defaultParams());
        staging.write(ModelFolder.METADATA + "/part-00000", line(Json.toText(metadata)));
    }

    private void requireComplete(ModelFolder staging, List<FileDigest> shards) throws IOException {
        List<String> names = new ArrayList<>(List.of(ModelFolder.HEAD));
        for (int shard = 0; shard < shards.size(); shard++) {
            names.add(ModelFolder.shardName(shard));
        }
        for (String name : names) {
            if (!staging.file(name).exists()) {
                throw new InvalidInputException("The model was not saved: " + name + " did not arrive in '"
                        + target.location().parent()
                        + "'. Save to storage that the driver and all executors share, one save at a"
                        + " time.");
            }
        }
    }

    private void publish(ModelFolder staging) throws IOException {
        ModelFolder previous = target.previous();
        requireWritable();
        boolean replaces = target.exists();
        if (replaces) {
            previous.location().delete();
            target.location().moveTo(previous.location());
        }
        try {
            staging.location().moveTo(target.location());
        } catch (IOException failed) {
            if (replaces) {
                previous.location().moveTo(target.location());
            }
            throw failed;
        }
    }

    private Map<String, String> provenance() {
        Map<String, String> provenance = new LinkedHashMap<>();
        provenance.put("copse", Release.version());
        if (!sparkVersion.isEmpty()) {
            provenance.put("spark", sparkVersion);
        }
        provenance.put("java", Runtime.version().toString());
        provenance.put("platform", System.getProperty("os.name") + " " + System.getProperty("os.arch"));
        return provenance;
    }

    private static byte[] line(String text) {
        return (text + "\n").getBytes(StandardCharsets.UTF_8);
    }

    /** Calls {@link ModelFolder#writeShard} for every shard, wherever the shards are. */
    public interface ShardWriter {
        List<FileDigest> writeTo(ModelFolder staging) throws IOException;
    }
}
