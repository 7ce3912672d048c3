package io.copse.partitioning.files;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** A claim on storage that has no locks: a file that its holder keeps rewriting, and that lapses when it stops. */
final class Lease implements Closeable {
    private static final Duration TERM = Duration.ofMinutes(5);
    private static final long RENEWAL_SECONDS = 30;

    private final Location file;
    private final ScheduledThreadPoolExecutor timer = new ScheduledThreadPoolExecutor(1, task -> {
        Thread thread = new Thread(task, "copse-lease");
        thread.setDaemon(true);
        return thread;
    });

    private Lease(Location file) {
        this.file = file;
    }

    /** Synchronized, as not every file system creates a file atomically. */
    static synchronized Optional<Closeable> tryOn(Location file) throws IOException {
        if (file.exists() && file.modified().isBefore(Instant.now().minus(TERM))) {
            file.delete();
        }
        return file.createNew() ? Optional.of(ofCreated(file)) : Optional.empty();
    }

    static Closeable ofCreated(Location file) {
        Lease lease = new Lease(file);
        var unused =
                lease.timer.scheduleWithFixedDelay(lease::renew, RENEWAL_SECONDS, RENEWAL_SECONDS, TimeUnit.SECONDS);
        return lease;
    }

    @Override
    public synchronized void close() throws IOException {
        if (!timer.isShutdown()) {
            timer.shutdown();
            file.delete();
        }
    }

    private synchronized void renew() {
        try {
            if (!timer.isShutdown()) {
                file.write(new byte[1]);
            }
        } catch (IOException ignored) {
            // The term outlasts several failed renewals.
        }
    }
}
