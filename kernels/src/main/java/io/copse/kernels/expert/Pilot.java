package io.copse.kernels.expert;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What a pilot has at hand.
 *
 * @param totalRows rows in the whole training set, of which the pilot sees a sample
 * @param threads how many of the driver's cores it may use
 * @param units what the sample's coordinates measure; they describe none until the rows have been placed
 */
public record Pilot(Settings settings, long totalRows, int threads, Notes notes, Units units) {

    public Pilot(Settings settings, long totalRows, int threads, Notes notes) {
        this(settings, totalRows, threads, notes, Units.plain(0));
    }

    public Pilot withUnits(Units value) {
        return new Pilot(settings, totalRows, threads, notes, value);
    }
    /** Runs tasks 0 to {@code tasks - 1} on the driver's cores and returns their results in that order. */
    public <T> List<T> inParallel(int tasks, IntFunction<T> task) {
        return inParallel(threads, tasks, task);
    }

    public static <T> List<T> inParallel(int threads, int tasks, IntFunction<T> task) {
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
