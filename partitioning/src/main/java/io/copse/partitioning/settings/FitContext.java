package io.copse.partitioning.settings;

import io.copse.kernels.data.Deadline;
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
 * @param deadline of the part of the fit that this is for
 */
public record FitContext(Settings settings, long totalRows, int threads, Notes notes, Units units, Deadline deadline) {
    public FitContext(Settings settings, long totalRows, int threads, Notes notes) {
        this(settings, totalRows, threads, notes, Units.plain(0), Deadline.NONE);
    }

    public FitContext withNotes(Notes value) {
        return new FitContext(settings, totalRows, threads, value, units, deadline);
    }

    public FitContext withUnits(Units value) {
        return new FitContext(settings, totalRows, threads, notes, value, deadline);
    }

    public FitContext until(Deadline value) {
        return new FitContext(settings, totalRows, threads, notes, units, value);
    }

    /** For a step that may take this share of the time that is left. */
    public FitContext withShareOfTime(double share) {
        return until(deadline.share(share));
    }
    /** Runs tasks 0 to {@code tasks - 1} on the driver's cores and returns their results in that order. */
    public <T> List<T> inParallel(int tasks, IntFunction<T> task) {
        return Parallel.map(threads, tasks, task);
    }
}
