package io.copse.kernels.linalg;

import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses the backend once per process and logs the choice. */
public final class Backends {
    /** A system property for a program that would hide the line anyway, as starting the log takes a third of a second. */
    public static final String UNANNOUNCED = "copse.blas.unannounced";

    // A lambda, since a constructor reference would load the native classes before their failure could be caught.
    static final Backend CHOSEN = choose(System.getProperty("copse.blas", ""), () -> new OpenBlas());

    private Backends() {}

    /** "OpenBLAS" or "Java". */
    public static String name() {
        return CHOSEN.name();
    }

    static Backend choose(String requested, Supplier<Backend> nativeBackend) {
        if (requested.equalsIgnoreCase("java")) {
            log().info("Dense algebra runs in Java, as copse.blas asks.");
            return new JavaBlas();
        }
        try {
            Backend backend = nativeBackend.get();
            if (!Boolean.getBoolean(UNANNOUNCED)) {
                log().info("Dense algebra runs on {}, one thread a task.", backend.name());
            }
            return backend;
        } catch (LinkageError | RuntimeException failure) {
            log().warn(
                            "OpenBLAS could not be loaded ({}). Dense algebra runs in Java: the same results, more slowly.",
                            failure.toString());
            return new JavaBlas();
        }
    }

    private static Logger log() {
        return LoggerFactory.getLogger(Backends.class);
    }
}
