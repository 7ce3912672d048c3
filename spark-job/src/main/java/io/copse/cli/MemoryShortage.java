package io.copse.cli;

import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Recognises a lack of memory, in this JVM or in an executor, and says what to do about it. */
final class MemoryShortage {
    /** Made beforehand, as there may be no room later. */
    private static final String HERE =
            "Error: Out of memory: Java's heap of " + (Runtime.getRuntime().maxMemory() >> 20)
                    + " MB is too small. Raise it with COPSE_JAVA_OPTS=-Xmx8g (under spark-submit, --driver-memory 8g), run on"
                    + " fewer cores with --master local[2], or lower --max-expert-rows.";

    private static final String ON_EXECUTOR = "Error: Out of memory on a Spark executor. Raise it with --conf"
            + " spark.executor.memory=8g, lower spark.executor.cores, or lower --max-expert-rows.";

    /** An executor that dies of it leaves only its exit code, or its cluster manager's word. */
    private static final Pattern SPARKS_WORDS = Pattern.compile(
            "OutOfMemoryError|(?:exited with code|exit code:?|Exit status:) 52\\b|OOMKilled|exceeding (?:physical )?memory limits");

    private static final Pattern OTHER_JVM = Pattern.compile("executor \\d+");
    private static final AtomicBoolean ENDING = new AtomicBoolean();

    private MemoryShortage() {}

    /** Ends the process if any thread dies for lack of memory: without one of its own, Spark hangs or shuts down. */
    static void endProcessOnIt(PrintWriter err) {
        Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
            if (!(failure instanceof OutOfMemoryError || failure.getCause() instanceof OutOfMemoryError)) {
                failure.printStackTrace(err);
            } else if (!ENDING.getAndSet(true)) {
                try {
                    err.println(HERE);
                } finally {
                    System.exit(Failures.FAILED);
                }
            }
        });
    }

    /** Whether the process is ending for this reason, and has said so. */
    static boolean isEndingProcess() {
        return ENDING.get();
    }

    static Optional<String> messageFor(Throwable failure) {
        boolean found = false;
        boolean elsewhere = false;
        for (Throwable cause : ExceptionUtils.getThrowableList(failure)) {
            String text = cause.getClass().getName().startsWith("org.apache.spark.")
                    ? String.valueOf(cause.getMessage())
                    : "";
            found |= cause instanceof OutOfMemoryError
                    || SPARKS_WORDS.matcher(text).find();
            elsewhere |= OTHER_JVM.matcher(text).find();
        }
        return found ? Optional.of(elsewhere ? ON_EXECUTOR : HERE) : Optional.empty();
    }
}
