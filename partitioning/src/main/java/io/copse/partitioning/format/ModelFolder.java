package io.copse.partitioning.format;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;

/**
 * The layout of a saved model.
 *
 * <pre>
 * model.json           the {@link Manifest}, with the size and checksum of every binary part
 * model.crc32c         the checksum of model.json
 * head.bin             what all shards share
 * shards/000000.bin    one per shard: its rows and what its experts learned
 * metadata/part-00000  what MLlib reads to find the stage's class
 * </pre>
 *
 * @param location canonical
 */
public record ModelFolder(Location location) implements Serializable {
    static final String MANIFEST = "model.json";
    static final String MANIFEST_CHECKSUM = "model.crc32c";
    static final String HEAD = "head.bin";
    static final String SHARDS = "shards";
    static final String METADATA = "metadata";
    static final String STAGE = METADATA + "/part-00000";
    static final String REGRESSION_STAGE = "io.copse.spark.GaussianProcessRegressionModel";
    static final String CLASSIFICATION_STAGE = "io.copse.spark.GaussianProcessClassificationModel";

    public static ModelFolder at(Location location) throws IOException {
        return new ModelFolder(location.canonical());
    }

    public static ModelFolder local(String path) throws IOException {
        return at(new LocalLocation(path));
    }

    /** Whether there is a file here, or a folder with something in it. */
    public boolean isOccupied() throws IOException {
        return exists() && !(location.isFolder() && location.children().isEmpty());
    }

    /** Shards may be read long after the manifest was, so a mismatch need not be damage. */
    public byte[] readShard(int index, FileDigest part) throws IOException {
        try {
            return read(shardName(index), part);
        } catch (InvalidInputException mismatch) {
            List<FileDigest> present = exists() ? SavedModel.readManifest(this).shards() : List.of();
            if (index < present.size() && present.get(index).equals(part)) {
                throw mismatch;
            }
            throw new InvalidInputException(
                    "The model in '" + location + "' was " + (present.isEmpty() ? "removed" : "replaced")
                            + " after it was loaded, and a large model reads its parts from there when it needs them. Load it again, and save new models to another path while it is in use.",
                    mismatch);
        }
    }

    static String shardName(int index) {
        return String.format(Locale.ROOT, "%s/%06d.bin", SHARDS, index);
    }

    Location file(String name) {
        return location.child(name);
    }

    boolean exists() throws IOException {
        return location.exists() || location.isLink();
    }

    /** What the names of this folder's hidden companions start with. */
    String companionPrefix() {
        return "." + location.name() + ".copse-";
    }

    ModelFolder companion(String suffix) {
        return new ModelFolder(location.sibling(companionPrefix() + suffix));
    }

    /** Where a replaced model waits during the moment in which neither it nor its successor has the real name. */
    ModelFolder previous() {
        return companion("previous");
    }

    /** This folder, or the model that a killed save left waiting. */
    ModelFolder current() throws IOException {
        return !exists() && previous().exists() ? previous() : this;
    }

    FileDigest write(String name, byte[] content) throws IOException {
        file(name).write(content);
        return FileDigest.of(content);
    }

    byte[] read(String name, FileDigest part) throws IOException {
        requireLength(name, part);
        byte[] content = file(name).read();
        if (!FileDigest.of(content).equals(part)) {
            throw damaged(name + " does not match its checksum");
        }
        return content;
    }

    void verify(String name, FileDigest part) throws IOException {
        requireLength(name, part);
        if (!FileDigest.of(file(name)).equals(part)) {
            throw damaged(name + " does not match its checksum");
        }
    }

    private void requireLength(String name, FileDigest part) throws IOException {
        requirePresent(name);
        long length = file(name).size();
        if (length != part.bytes()) {
            throw damaged(name + " has " + length + " bytes and should have " + part.bytes());
        }
    }

    void requirePresent(String name) throws IOException {
        if (!file(name).exists() || file(name).isFolder() || file(name).isSpecial()) {
            throw damaged(name + " is missing");
        }
    }

    InvalidInputException damaged(String how) {
        return new InvalidInputException(
                "The model in '" + location + "' is damaged: " + how + ". Restore it from a copy or train it again.");
    }
}
