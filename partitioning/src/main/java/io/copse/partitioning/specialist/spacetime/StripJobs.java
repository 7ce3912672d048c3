package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.specialist.spacetime.BudgetSmoother;
import io.copse.kernels.specialist.spacetime.FieldKernel;
import io.copse.kernels.specialist.spacetime.SiteReadings;
import io.copse.kernels.specialist.spacetime.SiteStrip;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import java.util.List;
import java.util.stream.IntStream;

/** Spreads the rows of the sites' covariance over executors, which store them if that pays and they have room. */
final class StripJobs {
    /** With no more sites than this, a product takes less time than a job takes to start. */
    private static final int DRIVER_SITES = 1024;

    private static final double STRIP_BYTES = 64 << 20;

    /** Well within the buffer in which Kryo writes a task's result. */
    private static final double RESULT_BYTES = 32 << 20;

    private static final int MOST_STRIPS = 4096;

    /** The share of the tasks' memory that stored rows may take. */
    private static final double STORED_SHARE = 0.3;

    private StripJobs() {}

    /** @param sitesPerTask or 0 to choose */
    static SiteStrip.Runner of(FieldKernel kernel, SiteReadings readings, int budget, int sitesPerTask, Engine engine) {
        Points sites = readings.sites();
        int count = sites.count();
        double bytes = (double) Double.BYTES * count * count;
        // Only the solver reads stored rows, and only at the sites of one time.
        double solverEntries = IntStream.range(0, readings.times())
                .map(time -> readings.starts()[time + 1] - readings.starts()[time])
                .filter(rows -> rows > budget)
                .mapToDouble(rows -> (double) rows * rows)
                .sum();
        boolean pays = solverEntries >= (double) count * count;
        if (count <= (sitesPerTask > 0 ? Math.min(sitesPerTask, DRIVER_SITES) : DRIVER_SITES)) {
            SiteStrip whole = pays ? SiteStrip.unstored(0, count).store(kernel, sites) : SiteStrip.unstored(0, count);
            return (description, task) -> List.of(task.apply(whole, kernel, sites));
        }
        boolean stores = pays && bytes <= STORED_SHARE * engine.bytesPerTask() * engine.parallelism();
        double needed = Math.max(
                stores ? bytes / STRIP_BYTES : 1, BudgetSmoother.resultBytes(kernel, count, budget) / RESULT_BYTES);
        double waves = Math.ceil(needed / engine.parallelism());
        double wanted = sitesPerTask > 0 ? Math.ceil((double) count / sitesPerTask) : waves * engine.parallelism();
        int tasks = (int) Math.min(Math.min(MOST_STRIPS, count), wanted);
        Engine.Shared<Points> shared = engine.share(sites);
        Distributed<SiteStrip> bare = engine.distribute(IntStream.range(0, tasks)
                .mapToObj(task ->
                        SiteStrip.unstored((int) ((long) task * count / tasks), (int) ((task + 1L) * count / tasks)))
                .toList());
        Distributed<SiteStrip> strips =
                stores ? bare.map(strip -> strip.store(kernel, shared.get())).keep() : bare;
        return (description, task) -> strips.collect(description, strip -> task.apply(strip, kernel, shared.get()));
    }
}
