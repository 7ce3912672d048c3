package io.copse.partitioning.files;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A path on this machine's disk. */
public record LocalLocation(String text) implements Location {
    /** Two letters or more, as one is a Windows drive. */
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

    public static boolean hasScheme(String path) {
        return SCHEME.matcher(path).matches();
    }

    public Path path() {
        return Path.of(text).toAbsolutePath().normalize();
    }

    @Override
    public String name() {
        return String.valueOf(path().getFileName());
    }

    @Override
    public String address() {
        return "file:" + path().toUri().getPath().replaceFirst("(?<=.)/$", "");
    }

    @Override
    public boolean exists() {
        return Files.exists(path());
    }

    @Override
    public boolean isFolder() {
        return Files.isDirectory(path());
    }

    @Override
    public boolean isSpecial() {
        return exists() && !isFolder() && !Files.isRegularFile(path());
    }

    @Override
    public long size() throws IOException {
        return Files.size(path());
    }

    @Override
    public List<Location> children() throws IOException {
        try (Stream<Path> entries = Files.list(Path.of(text))) {
            return entries.<Location>map(entry -> new LocalLocation(entry.toString()))
                    .toList();
        }
    }

    @Override
    public Location parent() {
        return new LocalLocation(
                Objects.requireNonNullElse(path().getParent(), path()).toString());
    }

    @Override
    public Location child(String name) {
        return new LocalLocation(path().resolve(name).toString());
    }

    @Override
    public boolean isLink() {
        return Files.isSymbolicLink(path());
    }

    @Override
    public Location canonical() throws IOException {
        return new LocalLocation((exists() ? path().toRealPath() : path()).toString());
    }

    @Override
    public byte[] read() throws IOException {
        return Files.readAllBytes(path());
    }

    @Override
    public void write(byte[] content) throws IOException {
        create().close();
        try (FileOutputStream out = new FileOutputStream(path().toFile())) {
            out.write(content);
            // Or a power cut could leave a later rename on disk without the bytes.
            out.getFD().sync();
        }
    }

    @Override
    public InputStream open() throws IOException {
        return Files.newInputStream(path());
    }

    @Override
    public OutputStream create() throws IOException {
        Path folder = path().getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        return Files.newOutputStream(path());
    }

    @Override
    public void moveTo(Location target) throws IOException {
        Files.move(path(), ((LocalLocation) target).path(), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete() throws IOException {
        if (Files.isDirectory(path(), LinkOption.NOFOLLOW_LINKS)) {
            for (Location child : children()) {
                child.delete();
            }
        }
        Files.deleteIfExists(path());
    }

    @Override
    public String toString() {
        return text;
    }
}
