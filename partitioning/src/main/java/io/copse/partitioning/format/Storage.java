package io.copse.partitioning.format;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;

/** The few file operations that a saved model needs. The parts of a path are joined by '/'. */
public interface Storage extends Serializable {
    /** The absolute form of a path, without a trailing '/'. */
    String canonical(String path) throws IOException;

    boolean exists(String path) throws IOException;

    boolean isFolder(String path) throws IOException;

    /** The names in a folder. */
    List<String> list(String folder) throws IOException;

    long length(String file) throws IOException;

    byte[] read(String file) throws IOException;

    /** Creates or replaces a file, and any folders above it. */
    void write(String file, byte[] bytes) throws IOException;

    /** The target must not exist. */
    void rename(String from, String to) throws IOException;

    /** Deletes a file or a whole folder, if it exists. */
    void delete(String path) throws IOException;
}
