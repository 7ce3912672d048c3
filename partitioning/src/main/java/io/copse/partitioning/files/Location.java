package io.copse.partitioning.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A file or folder, which need not exist; {@code toString} names it in messages. It has a plain local form because
 * starting Hadoop's file system takes longer than training on a small table.
 */
public interface Location extends Serializable {
    /** The last part of the path. */
    String name();

    /** The full path, with its scheme, in the form that Spark and Hadoop take. */
    String address();

    boolean exists() throws IOException;

    boolean isFolder() throws IOException;

    /** Whether it is a pipe or a device, which can neither be read twice nor replaced. */
    default boolean isSpecial() {
        return false;
    }

    long size() throws IOException;

    List<Location> children() throws IOException;

    /** The folder that holds it; a root is its own. */
    Location parent();

    /** The name may have several parts, joined by '/'. */
    Location child(String name);

    default Location sibling(String name) {
        return parent().child(name);
    }

    /** The same place, on the plain disk and with links followed if it is on this machine. */
    Location canonical() throws IOException;

    /** Whether it is a symbolic link, even one that leads nowhere. */
    default boolean isLink() {
        return false;
    }

    InputStream open() throws IOException;

    /** Makes the folders above it, too. */
    OutputStream create() throws IOException;

    default byte[] read() throws IOException {
        try (InputStream in = open()) {
            return in.readAllBytes();
        }
    }

    /** Like {@link #create}, and the bytes are safely stored when it returns. */
    default void write(byte[] content) throws IOException {
        try (OutputStream out = create()) {
            out.write(content);
        }
    }

    /** Makes an empty file, and the folders above it, unless there is one. Returns whether it did. */
    boolean createNew() throws IOException;

    /** Makes a folder that allows at most this mode, and the folders above it. */
    void createFolder(int mode) throws IOException;

    Instant modified() throws IOException;

    /** Empty on storage that has none. */
    Optional<Permissions> permissions() throws IOException;

    /** Sets the mode, and the owner and the group as far as this user may. */
    void permit(Permissions permissions) throws IOException;

    /**
     * Takes this file as a lock among threads and processes, unless another holds it. Closing the claim deletes the
     * file, and a killed holder's claim lapses.
     */
    default Optional<Closeable> tryClaim() throws IOException {
        return Lease.tryOn(this);
    }

    /** Takes the place of the target, which is a file or does not exist. */
    void moveTo(Location target) throws IOException;

    /** Deletes it with all that it holds, if it exists. */
    void delete() throws IOException;

    /** The first bytes of a file, one character each. */
    default String beginning(int bytes) throws IOException {
        try (InputStream in = open()) {
            return new String(in.readNBytes(bytes), StandardCharsets.ISO_8859_1);
        }
    }

    default boolean isParquetFile() throws IOException {
        return beginning(4).equals("PAR1");
    }

    /** Whether it is a file with content of its own: no folder, link, pipe or device. */
    default boolean isPlainFile() throws IOException {
        return exists() && !isFolder() && !isLink() && !isSpecial();
    }

    /** The name of the file that Hadoop keeps this checksum for; for any other file, its own name. */
    default String checkedName() throws IOException {
        String name = name();
        boolean checksum =
                name.matches("\\..+\\.crc") && isPlainFile() && beginning(4).equals("crc\0");
        return checksum ? name.substring(1, name.length() - ".crc".length()) : name;
    }
}
