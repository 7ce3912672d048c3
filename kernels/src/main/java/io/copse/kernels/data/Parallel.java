package io.copse.kernels.data;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs numbered tasks on this JVM's threads. */
public final class Parallel {
    /** They outlive a call, and so keep their native buffers. The caller works too, so nested calls cannot starve. */
    private static final ExecutorService HELPERS = Executors.newCachedThreadPool(work -> {
        Thread helper = new Thread(work, "copse-helper");
        helper.setDaemon(true);
        return helper;
    });

    private Parallel() {}

    /** Starts something that will be needed later. If it fails, so will its later use, which reports it. */
    public static void inBackground(Runnable preparation) {
        CompletableFuture<Void> unused = CompletableFuture.runAsync(preparation, HELPERS);
    }

    /** The results of tasks 0 to {@code tasks - 1}, in that order. If any fail, the first of them is thrown. */
    public static <T> List<T> map(int threads, int tasks, IntFunction<T> task) {
        if (threads <= 1 || tasks <= 1) {
            return IntStream.range(0, tasks).mapToObj(task).toList();
        }
        List<CompletableFuture<T>> results =
                Stream.generate(CompletableFuture<T>::new).limit(tasks).toList();
        AtomicInteger next = new AtomicInteger();
        Runnable worker = () -> {
            for (int index = next.getAndIncrement(); index < tasks; index = next.getAndIncrement()) {
                try {
                    results.get(index).complete(task.apply(index));
                } catch (RuntimeException | Error failure) {
                    next.set(tasks);
                    results.get(index).completeExceptionally(failure);
                }
            }
        };
        IntStream.range(1, Math.min(threads, tasks)).forEach(helper -> HELPERS.execute(worker));
        worker.run();
        try {
            return results.stream().map(CompletableFuture::join).toList();
        } catch (CompletionException wrapped) {
            throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
        }
    }
}
