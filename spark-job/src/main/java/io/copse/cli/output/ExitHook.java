package io.copse.cli.output;

import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.util.ShutdownHookManager;

/** Work to do if the JVM is told to end, as by SIGINT or SIGTERM. */
public interface ExitHook {
    void cancel();

    static boolean isExiting() {
        try {
            of(() -> {}).cancel();
            return false;
        } catch (IllegalStateException exiting) {
            return true;
        }
    }

    static ExitHook of(Runnable work) {
        Thread thread = new Thread(work, "copse-exit");
        Runtime.getRuntime().addShutdownHook(thread);
        return () -> {
            try {
                Runtime.getRuntime().removeShutdownHook(thread);
            } catch (IllegalStateException ignored) {
                // The JVM is ending already.
            }
        };
    }

    /** Runs once Spark has stopped, and before Hadoop closes its file systems. */
    static ExitHook afterSpark(Runnable work) {
        ShutdownHookManager hooks = ShutdownHookManager.get();
        hooks.addShutdownHook(work, FileSystem.SHUTDOWN_HOOK_PRIORITY + 1);
        return () -> {
            try {
                hooks.removeShutdownHook(work);
            } catch (IllegalStateException ignored) {
                // The JVM is ending already.
            }
        };
    }
}
