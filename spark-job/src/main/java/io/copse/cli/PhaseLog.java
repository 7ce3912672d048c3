package io.copse.cli;

import io.copse.partitioning.settings.Notes;
import java.io.PrintWriter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** Shows how long each phase of a fit took, for {@code --verbose}, until it is closed. */
final class PhaseLog extends Handler implements AutoCloseable {
    /** Held, since the logging system keeps a logger and its settings only while someone does. */
    private final Logger logger = Logger.getLogger(Notes.PHASES);

    private final PrintWriter err;

    PhaseLog(PrintWriter err) {
        this.err = err;
        logger.setLevel(Level.FINE);
        logger.addHandler(this);
    }

    @Override
    public void publish(LogRecord phase) {
        err.println(phase.getMessage());
    }

    @Override
    public void flush() {
        err.flush();
    }

    @Override
    public void close() {
        logger.removeHandler(this);
        logger.setLevel(null);
    }
}
