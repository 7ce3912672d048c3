package io.copse.partitioning.settings;

import io.copse.kernels.data.Parallel;
import io.copse.kernels.data.Units;
import java.util.List;
import java.util.function.IntFunction;

/**
 * What a pilot has at hand.
 *
 * @param totalRows rows in the whole training set, of which the pilot sees a sample
 * @param threads how many of the driver's cores it may use
 * @param units what the sample's coordinates measure; they describe none until the rows have been placed
 */
public record FitContext(Settings settings, long totalRows, int threads, Notes notes, Units units) {

    public FitContext(Settings settings, long totalRows, int threads, Notes notes) {
        this(settings, totalRows, threads, notes, Units.plain(0));
    }

    public FitContext withNotes(Notes value) {
        return new FitContext(settings, totalRows, threads, value, units);
    }

    public FitContext withUnits(Units value) {
        return new FitContext(settings, totalRows, threads, notes, value);
    }
    /** Runs tasks 0 to {@code tasks - 1} on the driver's cores and returns their results in that order. */
    public <T> List<T> inParallel(int tasks, IntFunction<T> task) {
        return Parallel.map(threads, tasks, task);
    }
}
