package io.copse.kernels.linalg;

import java.util.Optional;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Chooses the backend once per process and logs the choice. */
public final class Backends {
    /** A system property for a program that would hide the line anyway, as starting the log takes a third of a second. */
    public static final String UNANNOUNCED = "copse.blas.unannounced";

    // A lambda, since a constructor reference would load the native classes before their failure could be caught.
    static final Backend CHOSEN =
            choose(System.getProperty("copse.blas", ""), () -> new TiledBackend(new OpenBlas(), OpenBlas.LARGEST_SIDE));

    private Backends() {}

    /** "OpenBLAS" or "Java". */
    public static String name() {
        return CHOSEN.name();
    }

    /** What to tell a user whose algebra runs in Java without their asking. */
    public static Optional<String> fallback() {
        return CHOSEN instanceof JavaBlas java ? java.excuse() : Optional.empty();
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
            String excuse = "OpenBLAS could not be loaded on " + System.getProperty("os.name") + " "
                    + System.getProperty("os.arch") + " (" + failure
                    + "), so dense algebra runs in Java and fits take longer. Build Copse on this platform, or with -Pall-platforms.";
            log().warn(excuse);
            return new JavaBlas(Optional.of(excuse));
        }
    }

    private static Logger log() {
        return LoggerFactory.getLogger(Backends.class);
    }
}
