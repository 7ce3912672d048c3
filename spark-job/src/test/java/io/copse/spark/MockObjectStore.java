package io.copse.spark;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.AccessDeniedException;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/** A local disk under {@code store://}, with S3A's rules: it wants a key, has no permissions, and its rename throws. */
public final class MockObjectStore extends RawLocalFileSystem {
    public static final Map<String, String> SETTINGS = Map.of(
            "fs.store.impl",
            MockObjectStore.class.getName(),
            "fs.store.impl.disable.cache",
            "true",
            "fs.store.key",
            "given");

    @Override
    public void initialize(URI uri, Configuration conf) throws IOException {
        if (conf.get("fs.store.key") == null) {
            throw new AccessDeniedException(uri + ": no credentials");
        }
        super.initialize(uri, conf);
    }

    @Override
    public URI getUri() {
        return URI.create("store://bucket/");
    }

    @Override
    public String getScheme() {
        return "store";
    }

    @Override
    public boolean rename(Path source, Path target) throws IOException {
        if (!exists(source)) {
            throw new FileNotFoundException(source.toString());
        }
        if (pathToFile(target).isFile()) {
            throw new FileAlreadyExistsException(
                    "Failed to rename " + source + " to " + target + "; destination file exists");
        }
        return super.rename(source, target);
    }

    @Override
    public FileStatus getFileStatus(Path path) throws IOException {
        return plain(super.getFileStatus(path));
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}

    @Override
    public void setOwner(Path path, String user, String group) {}

    private static FileStatus plain(FileStatus status) {
        return new FileStatus(
                status.getLen(),
                status.isDirectory(),
                1,
                status.getBlockSize(),
                status.getModificationTime(),
                status.getPath());
    }
}
