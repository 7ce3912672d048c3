package io.copse.partitioning.format;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.files.Permissions;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import java.io.Closeable;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/**
 * Writes a model under a temporary name and then renames it. Wherever a save stops, {@link SavedModel#open} finds either
 * the old model or the new one, whole.
 *
 * @param sparkVersion of the Spark that is saving, or empty if there is none
 */
@SuppressWarnings("try") // A lock is held, not used.
public record ModelSaver(ModelFolder target, boolean overwrite, String sparkVersion) {

    private static final String LOCK = "lock";
    private static final String SAVING = "saving-";
    private static final int USUAL_MODE = Permissions.OWNER | Permissions.GROUP | Permissions.OTHERS;

    /** MLlib insists on a version; this is the oldest that reads the stage. */
    private static final String OLDEST_SPARK = "3.5.0";

    /** Refuses a target that may not be replaced. Call it before training too, so that no work is wasted. */
    public void requireWritable() throws IOException {
        ModelEvidence.requireOutsideModels(target.location());
        try {
            requireReplaceable();
        } catch (InvalidInputException | IOException perhapsPassing) {
            // Another save may have renamed the folder while it was looked at. Only then is the lock worth taking,
            // since holding it could turn away a real save.
            try (Closeable lock = target.companion(LOCK).exists() ? lock() : null) {
                requireReplaceable();
            }
        }
    }

    private Closeable lock() throws IOException {
        return target.companion(LOCK)
                .location()
                .tryClaim()
                .orElseThrow(() -> new InvalidInputException("Another save to '" + target.location()
                        + "' is under way, so this model was not saved. Choose another path, or try again when that"
                        + " one has ended."));
    }

    private void requireReplaceable() throws IOException {
        ModelFolder present = target.current();
        if (!present.exists()) {
            return;
        }
        if (!present.location().isFolder()) {
            throw new InvalidInputException(
                    "'" + present.location() + "' is a file, and a model is a folder. Choose another path.");
        }
        Optional<String> foreign = ModelEvidence.foreignEntry(present);
        if (foreign.isPresent()) {
            throw new InvalidInputException("'" + present.location() + "' holds '" + foreign.get()
                    + "', which is no part of a Copse model and would be lost. Move it, or choose another path.");
        }
        if (present.isOccupied() && !overwrite) {
            throw new InvalidInputException("There is already a model at '" + target.location()
                    + "'. Choose another path, or replace it with --overwrite or write().overwrite().");
        }
    }

    public void save(ResidentModel model, StageState stage) throws IOException {
        save(model.model(), model.savedShards()::get, stage);
    }

    /** With shards that this JVM gets one at a time. */
    public void save(Model model, IntFunction<byte[]> shards, StageState stage) throws IOException {
        save(model, stage, inbox -> {
            List<ShardInbox.Receipt> receipts = new ArrayList<>();
            for (int index = 0; index < model.head().shardCount(); index++) {
                receipts.add(inbox.write(index, shards.apply(index)));
            }
            return receipts;
        });
    }

    public void save(Model model, StageState stage, ShardWriter shardWriter) throws IOException {
        ModelEvidence.requireOutsideModels(target.location());
        try (Closeable lock = lock()) {
            requireReplaceable();
            removeLeftovers();
            Location workspace = target.companion(SAVING + UUID.randomUUID()).location();
            try {
                Permissions.createWorkspace(workspace, target.location());
                ModelFolder staging = new ModelFolder(workspace.child("model"));
                FileDigest head = writeVerified(staging, ModelFolder.HEAD, HeadFile.write(model));
                List<FileDigest> shards = writeShards(shardWriter, new ShardInbox(workspace.child("inbox")), staging);
                writeDescriptions(staging, Manifest.of(model, stage, provenance(), head, shards));
                publish(staging);
            } finally {
                workspace.delete();
            }
            target.previous().location().delete();
        }
    }

    /** Under the lock, whatever else is here was left by a save that was killed. */
    private void removeLeftovers() throws IOException {
        if (!target.exists() && target.previous().exists()) {
            target.previous().location().moveTo(target.location());
        }
        String ours = Pattern.quote(target.companionPrefix()) + "(previous|" + SAVING + "[-0-9a-f]{36})";
        for (Location entry : target.location().parent().children()) {
            if (entry.name().matches(ours)) {
                entry.delete();
            }
        }
    }

    private List<FileDigest> writeShards(ShardWriter writer, ShardInbox inbox, ModelFolder staging) throws IOException {
        inbox.folder().createFolder(USUAL_MODE);
        staging.file(ModelFolder.SHARDS).createFolder(USUAL_MODE);
        List<FileDigest> shards = new ArrayList<>();
        for (ShardInbox.Receipt receipt : writer.writeTo(inbox)) {
            inbox.deliver(shards.size(), receipt, staging);
            shards.add(verified(staging, ModelFolder.shardName(shards.size()), receipt.digest()));
        }
        return shards;
    }

    private FileDigest writeVerified(ModelFolder staging, String name, byte[] content) throws IOException {
        return verified(staging, name, staging.write(name, content));
    }

    private FileDigest verified(ModelFolder staging, String name, FileDigest sent) throws IOException {
        if (!FileDigest.of(staging.file(name)).equals(sent)) {
            throw new IOException("The model was not saved, and '" + target.location() + "' is unchanged: " + name
                    + " was not stored as it was written. Check the storage and its free space, and save again.");
        }
        return sent;
    }

    private void writeDescriptions(ModelFolder staging, Manifest manifest) throws IOException {
        FileDigest written = writeVerified(
                staging,
                ModelFolder.MANIFEST,
                Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(manifest));
        writeVerified(staging, ModelFolder.MANIFEST_CHECKSUM, line(written.crc32c()));
        Map<String, Object> metadata = new LinkedHashMap<>();
        metadata.put(
                "class",
                manifest.summary().classes().isEmpty()
                        ? ModelFolder.REGRESSION_STAGE
                        : ModelFolder.CLASSIFICATION_STAGE);
        metadata.put("timestamp", System.currentTimeMillis());
        metadata.put("sparkVersion", sparkVersion.isEmpty() ? OLDEST_SPARK : sparkVersion);
        metadata.put("uid", manifest.stage().uid());
        metadata.put("paramMap", manifest.stage().params());
        metadata.put("defaultParamMap", manifest.stage().defaultParams());
        writeVerified(staging, ModelFolder.STAGE, line(Json.toText(metadata)));
    }

    private void publish(ModelFolder staging) throws IOException {
        ModelFolder previous = target.previous();
        requireReplaceable();
        boolean replaces = target.exists();
        if (replaces) {
            Permissions.carry(target.location(), staging.location());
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
        if (replaces) {
            Permissions.carryExactly(previous.location(), target.location());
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

    /** Calls {@link ShardInbox#write} for every shard, wherever the shards are. */
    public interface ShardWriter {
        List<ShardInbox.Receipt> writeTo(ShardInbox inbox) throws IOException;
    }
}
