package io.copse.kernels.data;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Runs numbered tasks on this JVM's threads. */
public final class Parallel {
    private Parallel() {}

    /** The results of tasks 0 to {@code tasks - 1}, in that order. */
    public static <T> List<T> map(int threads, int tasks, IntFunction<T> task) {
        if (threads <= 1 || tasks <= 1) {
            return IntStream.range(0, tasks).mapToObj(task).toList();
        }
        ExecutorService pool = Executors.newFixedThreadPool(Math.min(threads, tasks));
        try {
            List<CompletableFuture<T>> results = IntStream.range(0, tasks)
                    .mapToObj(index -> CompletableFuture.supplyAsync(() -> task.apply(index), pool))
                    .toList();
            return results.stream().map(CompletableFuture::join).toList();
        } catch (CompletionException wrapped) {
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        } finally {
            pool.shutdownNow();
        }
    }
}
