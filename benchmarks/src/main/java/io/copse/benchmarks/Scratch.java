package io.copse.benchmarks;

import io.copse.partitioning.files.LocalLocation;
import io.copse.spark.GaussianProcessRegressionModel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** A temporary folder. */
record Scratch(Path path) implements AutoCloseable {
    static Scratch create() throws IOException {
        return new Scratch(Files.createTempDirectory("copse-benchmark"));
    }

    static long savedBytes(GaussianProcessRegressionModel model) throws IOException {
        try (Scratch scratch = create()) {
            model.save(scratch.path.toString());
            return scratch.bytes();
        }
    }

    long bytes() throws IOException {
        try (Stream<Path> files = Files.walk(path)) {
            return files.filter(Files::isRegularFile)
                    .mapToLong(file -> file.toFile().length())
                    .sum();
        }
    }

    @Override
    public void close() throws IOException {
        new LocalLocation(path.toString()).delete();
    }
}
