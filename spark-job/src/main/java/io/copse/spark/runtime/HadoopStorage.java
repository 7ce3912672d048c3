package io.copse.spark.runtime;

import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.slf4j.LoggerFactory;

/** Any file system that Hadoop knows: HDFS or an object store. */
public record HadoopStorage(SerializableConfiguration configuration) implements Storage {
    /** The folder at a path or URI. A local one bypasses Hadoop, which would add checksum files of its own. */
    public static ModelFolder folder(Configuration configuration, String path) throws IOException {
        HadoopStorage storage = new HadoopStorage(new SerializableConfiguration(configuration));
        Path qualified = new Path(storage.canonical(path));
        return "file".equals(qualified.toUri().getScheme())
                ? ModelFolder.local(new java.io.File(qualified.toUri()).getPath())
                : new ModelFolder(storage, qualified.toString());
    }

    /** For tidying up, which must not hide a result or an earlier failure. */
    static void deleteQuietly(JavaSparkContext context, String path) {
        try {
            new HadoopStorage(new SerializableConfiguration(context.hadoopConfiguration())).delete(path);
        } catch (IOException failed) {
            LoggerFactory.getLogger(HadoopStorage.class).warn("Could not delete {}", path, failed);
        }
    }

    @Override
    public String canonical(String path) throws IOException {
        return fileSystem(path).makeQualified(new Path(path)).toString();
    }

    @Override
    public boolean exists(String path) throws IOException {
        return fileSystem(path).exists(new Path(path));
    }

    @Override
    public boolean isFolder(String path) throws IOException {
        return fileSystem(path).getFileStatus(new Path(path)).isDirectory();
    }

    @Override
    public List<String> list(String folder) throws IOException {
        return Arrays.stream(fileSystem(folder).listStatus(new Path(folder)))
                .map(status -> status.getPath().getName())
                .toList();
    }

    @Override
    public long length(String file) throws IOException {
        return fileSystem(file).getFileStatus(new Path(file)).getLen();
    }

    @Override
    public byte[] read(String file) throws IOException {
        try (InputStream in = fileSystem(file).open(new Path(file))) {
            return in.readAllBytes();
        }
    }

    @Override
    public void write(String file, byte[] bytes) throws IOException {
        try (OutputStream out = fileSystem(file).create(new Path(file), true)) {
            out.write(bytes);
        }
    }

    @Override
    public void rename(String from, String to) throws IOException {
        // Hadoop would move the source into a target that exists.
        if (exists(to) || !fileSystem(from).rename(new Path(from), new Path(to))) {
            throw new IOException("Could not rename '" + from + "' to '" + to + "'.");
        }
    }

    @Override
    public void delete(String path) throws IOException {
        fileSystem(path).delete(new Path(path), true);
    }

    private FileSystem fileSystem(String path) throws IOException {
        return new Path(path).getFileSystem(configuration.value());
    }
}
