package io.copse.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import jdk.jfr.Recording;
import jdk.jfr.consumer.RecordingFile;

/** Samples with Flight Recorder which class one thread is running, in Java and in native code alike. */
final class StackSampler implements AutoCloseable {
    private static final Duration PERIOD = Duration.ofMillis(10);

    private final Recording recording = new Recording();
    private final long thread = Thread.currentThread().getId();

    private StackSampler() {
        recording.enable("jdk.ExecutionSample").withPeriod(PERIOD);
        recording.enable("jdk.NativeMethodSample").withPeriod(PERIOD);
        recording.start();
    }

    static StackSampler ofThisThread() {
        return new StackSampler();
    }

    /** Ends the sampling, and returns for each sample the class at the top of the stack. */
    List<String> finish() throws IOException {
        recording.stop();
        Path file = Files.createTempFile("copse", ".jfr");
        try {
            recording.dump(file);
            return RecordingFile.readAllEvents(file).stream()
                    .filter(sample -> sample.getThread("sampledThread").getJavaThreadId() == thread)
                    .map(sample -> sample.getStackTrace()
                            .getFrames()
                            .get(0)
                            .getMethod()
                            .getType()
                            .getName())
                    .toList();
        } finally {
            Files.delete(file);
        }
    }

    @Override
    public void close() {
        recording.close();
    }
}
