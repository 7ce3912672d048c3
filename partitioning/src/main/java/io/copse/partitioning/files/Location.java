package io.copse.partitioning.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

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

    /** Takes the place of the target, which is a file or does not exist. */
    void moveTo(Location target) throws IOException;

    /** Deletes it with all that it holds, if it exists. */
    void delete() throws IOException;

    /** The files at or below here by path, without the hidden ones and markers that Spark's readers also ignore. */
    default List<Location> dataFiles() throws IOException {
        if (!isFolder()) {
            return List.of(this);
        }
        List<Location> files = new ArrayList<>();
        for (Location child : children()) {
            if (!child.name().startsWith(".") && !child.name().startsWith("_")) {
                files.addAll(child.dataFiles());
            }
        }
        files.sort(Comparator.comparing(Location::address));
        return files;
    }

    default boolean isParquetFile() throws IOException {
        byte[] magic = "PAR1".getBytes(StandardCharsets.US_ASCII);
        try (InputStream in = open()) {
            return Arrays.equals(in.readNBytes(magic.length), magic);
        }
    }
}
