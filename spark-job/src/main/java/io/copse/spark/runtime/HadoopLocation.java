package io.copse.spark.runtime;

import io.copse.InvalidInputException;
import io.copse.partitioning.files.LocalLocation;
import io.copse.partitioning.files.Location;
import io.copse.partitioning.files.Permissions;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FileAlreadyExistsException;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.SerializableConfiguration;

/** A path in one of Hadoop's file systems, which tasks can open too. */
public record HadoopLocation(String address, Broadcast<SerializableConfiguration> settings) implements Location {
    /** A path without a scheme lies in the default file system. */
    public static HadoopLocation of(String text, Broadcast<SerializableConfiguration> settings) throws IOException {
        try {
            return qualified(text, settings);
        } catch (UnsupportedFileSystemException | IllegalArgumentException unusable) {
            throw new InvalidInputException(
                    "Hadoop cannot use the path " + text + " (" + unusable.getMessage()
                            + "). Correct it, or add that file system's jar.",
                    unusable);
        }
    }

    /** As an MLlib stage names a path: Hadoop's own exceptions report an unusable one. */
    public static HadoopLocation of(String text, SparkSession spark) throws IOException {
        return qualified(text, settingsOf(spark));
    }

    /** With those of {@code spark.conf.set}, by which people pass credentials. */
    public static Broadcast<SerializableConfiguration> settingsOf(SparkSession spark) {
        return JavaSparkContext.fromSparkContext(spark.sparkContext())
                .broadcast(new SerializableConfiguration(spark.sessionState().newHadoopConf()));
    }

    private static HadoopLocation qualified(String text, Broadcast<SerializableConfiguration> settings)
            throws IOException {
        Path path = new Path(text);
        return new HadoopLocation(
                path.getFileSystem(settings.value().value()).makeQualified(path).toString(), settings);
    }

    Path path() {
        return new Path(address);
    }

    Configuration configuration() {
        return settings.value().value();
    }

    @Override
    public String name() {
        return path().getName();
    }

    @Override
    public boolean exists() throws IOException {
        return files().exists(path());
    }

    @Override
    public boolean isFolder() throws IOException {
        return exists() && files().getFileStatus(path()).isDirectory();
    }

    @Override
    public long size() throws IOException {
        return files().getFileStatus(path()).getLen();
    }

    @Override
    public List<Location> children() throws IOException {
        return Arrays.stream(files().listStatus(path()))
                .<Location>map(child -> new HadoopLocation(child.getPath().toString(), settings))
                .toList();
    }

    @Override
    public Location parent() {
        return path().isRoot() ? this : new HadoopLocation(path().getParent().toString(), settings);
    }

    @Override
    public Location child(String name) {
        // Not Path(parent, child), which takes a colon in the name for a scheme's.
        return new HadoopLocation(new Path(address + "/" + name).toString(), settings);
    }

    @Override
    public Location canonical() throws IOException {
        URI uri = path().toUri();
        return "file".equals(uri.getScheme()) ? new LocalLocation(new File(uri).getPath()).canonical() : this;
    }

    @Override
    public InputStream open() throws IOException {
        return files().open(path());
    }

    @Override
    public OutputStream create() throws IOException {
        return files().create(path());
    }

    @Override
    public boolean createNew() throws IOException {
        try {
            files().create(path(), false).close();
            return true;
        } catch (IOException failed) {
            // File systems differ in what they throw for a file that exists.
            if (exists()) {
                return false;
            }
            throw failed;
        }
    }

    @Override
    public void createFolder(int mode) throws IOException {
        if (!files().mkdirs(path().getParent()) || !files().mkdirs(path(), new FsPermission((short) mode))) {
            throw new IOException("Could not make the folder " + this);
        }
    }

    @Override
    public Instant modified() throws IOException {
        return Instant.ofEpochMilli(files().getFileStatus(path()).getModificationTime());
    }

    @Override
    public Optional<Permissions> permissions() throws IOException {
        FileStatus status = files().getFileStatus(path());
        return Optional.of(new Permissions(status.getPermission().toShort(), status.getOwner(), status.getGroup()));
    }

    @Override
    public void permit(Permissions wanted) throws IOException {
        Permissions present = permissions().orElse(wanted);
        int mode = wanted.mode();
        try {
            if (!present.group().equals(wanted.group())) {
                files().setOwner(path(), null, wanted.group());
            }
        } catch (IOException notAllowed) {
            mode = wanted.modeInAnotherGroup();
        }
        if (mode != present.mode()) {
            files().setPermission(path(), new FsPermission((short) mode));
        }
    }

    @Override
    public void moveTo(Location target) throws IOException {
        Path destination = new Path(target.address());
        // HDFS would move the source into a folder.
        if (target.isFolder() || !(rename(path(), destination) || (target.exists() && replace(target)))) {
            throw new IOException("Could not rename " + this + " to " + target);
        }
    }

    /** Neither HDFS nor an object store renames over a file, so that is set aside until its successor is in place. */
    private boolean replace(Location target) throws IOException {
        Path destination = new Path(target.address());
        Path aside = new Path(target.sibling("." + target.name() + ".copse-" + UUID.randomUUID())
                .address());
        if (!rename(destination, aside)) {
            return false;
        }
        boolean replaced = false;
        try {
            replaced = rename(path(), destination);
        } finally {
            if (replaced) {
                files().delete(aside, false);
            } else {
                files().rename(aside, destination);
            }
        }
        return replaced;
    }

    /** Where the target exists, HDFS answers false and S3A throws. */
    private boolean rename(Path source, Path destination) throws IOException {
        try {
            return files().rename(source, destination);
        } catch (FileAlreadyExistsException exists) {
            return false;
        }
    }

    @Override
    public void delete() throws IOException {
        files().delete(path(), true);
    }

    @Override
    public String toString() {
        return address.replaceFirst("^file:", "");
    }

    /** Without the checksum files that Hadoop would put beside the user's own on a local disk. */
    private FileSystem files() throws IOException {
        FileSystem files = path().getFileSystem(configuration());
        return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
    }
}
