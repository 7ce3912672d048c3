package io.copse.partitioning.files;

import java.io.Closeable;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A path on this machine's disk. */
public record LocalLocation(String text) implements Location {
    /** Two letters or more, as one is a Windows drive. */
    private static final Pattern SCHEME = Pattern.compile("[a-zA-Z][a-zA-Z0-9+.-]+:/.*");

    private static final int MODE_BITS = 0xFFF;
    private static final int DELETE_ATTEMPTS = 5;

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
        try (Stream<Path> entries = Files.list(path())) {
            return entries.<Location>map(entry -> new LocalLocation(
                            Path.of(text).resolve(entry.getFileName()).toString()))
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
        try {
            if (exists()) {
                return new LocalLocation(path().toRealPath().toString());
            }
        } catch (NoSuchFileException ignored) {
            // It is being replaced just now.
        }
        return path().getParent() == null ? this : parent().canonical().child(name());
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
        createParent();
        return Files.newOutputStream(path());
    }

    @Override
    public boolean createNew() throws IOException {
        createParent();
        try {
            Files.createFile(path());
            return true;
        } catch (FileAlreadyExistsException taken) {
            return false;
        }
    }

    @Override
    public void createFolder(int mode) throws IOException {
        createParent();
        if (!hasModes()) {
            Files.createDirectory(path());
            return;
        }
        Set<PosixFilePermission> allowed = EnumSet.noneOf(PosixFilePermission.class);
        PosixFilePermission[] highestFirst = PosixFilePermission.values();
        for (int bit = 0; bit < highestFirst.length; bit++) {
            if ((mode >> bit & 1) != 0) {
                allowed.add(highestFirst[highestFirst.length - 1 - bit]);
            }
        }
        Files.createDirectory(path(), PosixFilePermissions.asFileAttribute(allowed));
    }

    @Override
    public Instant modified() throws IOException {
        return Files.getLastModifiedTime(path()).toInstant();
    }

    @Override
    public Optional<Permissions> permissions() throws IOException {
        if (!hasModes()) {
            return Optional.empty();
        }
        return Optional.of(new Permissions(
                (Integer) Files.getAttribute(path(), "unix:mode") & MODE_BITS,
                Files.getAttribute(path(), "unix:uid").toString(),
                Files.getAttribute(path(), "unix:gid").toString()));
    }

    @Override
    public void permit(Permissions wanted) throws IOException {
        Permissions present = permissions().orElse(wanted);
        if (!present.owner().equals(wanted.owner())) {
            trySet("unix:uid", wanted.owner());
        }
        boolean sameGroup = present.group().equals(wanted.group()) || trySet("unix:gid", wanted.group());
        int mode = sameGroup ? wanted.mode() : wanted.modeInAnotherGroup();
        if (mode != present.mode()) {
            Files.setAttribute(path(), "unix:mode", mode);
        }
    }

    @Override
    public Optional<Closeable> tryClaim() throws IOException {
        return LockFile.tryOn(this);
    }

    @Override
    public void moveTo(Location target) throws IOException {
        Files.move(path(), ((LocalLocation) target).path(), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete() throws IOException {
        for (int attempt = 1; ; attempt++) {
            try {
                if (Files.isDirectory(path(), LinkOption.NOFOLLOW_LINKS)) {
                    // A read-only folder would not give up its files.
                    path().toFile().setWritable(true);
                    for (Location child : children()) {
                        child.delete();
                    }
                }
                Files.deleteIfExists(path());
                return;
            } catch (DirectoryNotEmptyException | NoSuchFileException changing) {
                // A task that is being killed may still add and remove files.
                if (attempt == DELETE_ATTEMPTS) {
                    throw changing;
                }
            }
        }
    }

    @Override
    public String toString() {
        return text;
    }

    private void createParent() throws IOException {
        Path folder = path().getParent();
        if (folder != null && !Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
    }

    private boolean hasModes() {
        return path().getFileSystem().supportedFileAttributeViews().contains("unix");
    }

    private boolean trySet(String attribute, String id) throws IOException {
        try {
            Files.setAttribute(path(), attribute, Integer.valueOf(id));
            return true;
        } catch (FileSystemException notAllowed) {
            return false;
        }
    }
}
