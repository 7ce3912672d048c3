package io.copse.partitioning.format;

import io.copse.InvalidInputException;
import java.io.IOException;
import java.io.Serializable;
import java.util.Locale;
import java.util.Set;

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
 * @param path canonical
 */
public record ModelFolder(Storage storage, String path) implements Serializable {
    static final String MANIFEST = "model.json";
    static final String MANIFEST_CHECKSUM = "model.crc32c";
    static final String HEAD = "head.bin";
    static final String SHARDS = "shards";
    static final String METADATA = "metadata";
    static final Set<String> ENTRIES = Set.of(MANIFEST, MANIFEST_CHECKSUM, HEAD, SHARDS, METADATA);

    public static ModelFolder at(Storage storage, String path) throws IOException {
        return new ModelFolder(storage, storage.canonical(path));
    }

    public static ModelFolder local(String path) throws IOException {
        return at(new LocalStorage(), path);
    }

    /** Whether there is a file here, or a folder with something in it. */
    public boolean isOccupied() throws IOException {
        return exists() && !(storage.isFolder(path) && storage.list(path).isEmpty());
    }

    /** Any task may call this, also more than once. */
    public FileDigest writeShard(int index, byte[] shard) throws IOException {
        return write(shardName(index), shard);
    }

    public byte[] readShard(int index, FileDigest part) throws IOException {
        return read(shardName(index), part);
    }

    static String shardName(int index) {
        return String.format(Locale.ROOT, "%s/%06d.bin", SHARDS, index);
    }

    String file(String name) {
        return path + "/" + name;
    }

    boolean exists() throws IOException {
        return storage.exists(path);
    }

    String parent() {
        return path.substring(0, path.lastIndexOf('/') + 1);
    }

    /** What the names of this folder's hidden companions start with. */
    String companionPrefix() {
        return "." + path.substring(parent().length()) + ".copse-";
    }

    ModelFolder companion(String suffix) {
        return new ModelFolder(storage, parent() + companionPrefix() + suffix);
    }

    /** Where a replaced model waits during the moment in which neither it nor its successor has the real name. */
    ModelFolder previous() {
        return companion("previous");
    }

    FileDigest write(String name, byte[] content) throws IOException {
        storage.write(file(name), content);
        return FileDigest.of(content);
    }

    byte[] read(String name, FileDigest part) throws IOException {
        requireLength(name, part);
        byte[] content = storage.read(file(name));
        if (!FileDigest.of(content).equals(part)) {
            throw damaged(name + " does not match its checksum");
        }
        return content;
    }

    void requireLength(String name, FileDigest part) throws IOException {
        requirePresent(name);
        long length = storage.length(file(name));
        if (length != part.bytes()) {
            throw damaged(name + " has " + length + " bytes and should have " + part.bytes());
        }
    }

    void requirePresent(String name) throws IOException {
        if (!storage.exists(file(name))) {
            throw damaged(name + " is missing");
        }
    }

    InvalidInputException damaged(String how) {
        return new InvalidInputException(
                "The model in '" + path + "' is damaged: " + how + ". Restore it from a copy or train it again.");
    }
}
