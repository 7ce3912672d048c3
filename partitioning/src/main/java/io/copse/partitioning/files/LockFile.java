package io.copse.partitioning.files;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A claim on this machine's disk, which the operating system ends when its process dies. */
final class LockFile implements Closeable {
    /** Other threads must not even open these: closing any channel to a file drops the whole process's lock. */
    private static final Set<Path> HELD = new HashSet<>();

    private final Path path;
    private final FileChannel channel;

    private LockFile(Path path, FileChannel channel) {
        this.path = path;
        this.channel = channel;
    }

    static Optional<Closeable> tryOn(LocalLocation file) throws IOException {
        synchronized (HELD) {
            Path path = ((LocalLocation) file.canonical()).path();
            if (HELD.contains(path)) {
                return Optional.empty();
            }
            boolean created = file.createNew();
            FileChannel channel = null;
            try {
                Object opened = identity(path);
                channel = FileChannel.open(path, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS);
                try {
                    if (channel.tryLock() == null) {
                        return Optional.empty();
                    }
                } catch (IOException noLocks) {
                    return created ? Optional.of(Lease.ofCreated(file)) : Lease.tryOn(file);
                }
                // The last holder may have deleted the file between our opening and our locking it.
                if (!Objects.equals(opened, identity(path))) {
                    return Optional.empty();
                }
                HELD.add(path);
                return Optional.of(new LockFile(path, channel));
            } catch (NoSuchFileException justReleased) {
                return Optional.empty();
            } finally {
                if (channel != null && !HELD.contains(path)) {
                    channel.close();
                }
            }
        }
    }

    @Override
    public void close() throws IOException {
        synchronized (HELD) {
            if (channel.isOpen()) {
                HELD.remove(path);
                try (channel) {
                    Files.deleteIfExists(path);
                }
            }
        }
    }

    private static @Nullable Object identity(Path path) throws IOException {
        return Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    }
}
