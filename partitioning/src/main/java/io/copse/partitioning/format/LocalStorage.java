package io.copse.partitioning.format;

import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** This machine's file system. */
public record LocalStorage() implements Storage {
    @Override
    public String canonical(String path) throws IOException {
        Path absolute = Path.of(path).toAbsolutePath().normalize();
        return (Files.exists(absolute) ? absolute.toRealPath() : absolute)
                .toString()
                .replace(File.separatorChar, '/');
    }

    @Override
    public boolean exists(String path) {
        return Files.exists(Path.of(path), LinkOption.NOFOLLOW_LINKS);
    }

    @Override
    public boolean isFolder(String path) {
        return Files.isDirectory(Path.of(path));
    }

    @Override
    public List<String> list(String folder) throws IOException {
        try (Stream<Path> entries = Files.list(Path.of(folder))) {
            return entries.map(entry -> String.valueOf(entry.getFileName())).toList();
        }
    }

    @Override
    public long length(String file) throws IOException {
        return Files.size(Path.of(file));
    }

    @Override
    public byte[] read(String file) throws IOException {
        return Files.readAllBytes(Path.of(file));
    }

    @Override
    public void write(String file, byte[] bytes) throws IOException {
        Files.createDirectories(Path.of(file).getParent());
        try (FileOutputStream out = new FileOutputStream(file)) {
            out.write(bytes);
            // Or a power cut could leave the rename on disk without the bytes.
            out.getFD().sync();
        }
    }

    @Override
    public void rename(String from, String to) throws IOException {
        Files.move(Path.of(from), Path.of(to), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(String path) throws IOException {
        if (exists(path)) {
            try (Stream<Path> tree = Files.walk(Path.of(path))) {
                for (Path entry : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(entry);
                }
            }
        }
    }
}
