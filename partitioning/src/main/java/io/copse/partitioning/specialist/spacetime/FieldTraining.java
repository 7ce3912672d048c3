package io.copse.partitioning.specialist.spacetime;

import io.copse.kernels.data.Points;
import io.copse.kernels.gp.LatentEstimate;
import io.copse.kernels.specialist.spacetime.FieldKernel;
import io.copse.kernels.specialist.spacetime.FieldLearner;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Trains a field with a given number of regions. The driver learns one kernel on a few windows. Executors reduce each time
 * range to a message, and the joined messages give every range the posterior of its whole region.
 *
 * @param orders as in {@link FieldKernel}
 *
 */
record FieldTraining(
        TrainingTable table, FieldColumns columns, int[] orders, int mostSites, Engine engine, FitContext context) {

    private static final int RANGE_ROWS = 32_768;

    /** The driver holds a few state-sized matrices for each range of a region that has several. */
    private static final int MOST_RANGES = 512;

    private static final int MOST_TASKS = 4096;
    private static final int TRIAL_ROWS = 8192;

    /** Calibration lowers the noise variance to no less than this share of the learned one. */
    private static final double LEAST_NOISE_SHARE = 0.05;

    /** @param leaveOneOut of the same rows whatever the regions, though in another order */
    record Result(FieldHead head, Distributed<byte[]> shards, long largestRange, HeldOut leaveOneOut) {
        double squaredError() {
            return IntStream.range(0, leaveOneOut.labels().length)
                    .mapToDouble(row -> Math.pow(
                            leaveOneOut.labels()[row]
                                    - leaveOneOut.estimates().get(0).mean()[row],
                            2))
                    .sum();
        }
    }

    private record FieldReport(long rows, HeldOut trial) implements Serializable {}

    /** @param places the sample's distinct ones */
    Result train(Points places, int regionCount) {
        RegionPlan catchments = RegionPlan.of(places, regionCount);
        int[][] placesOf = catchments.members(places);
        Points[] sites = context.inParallel(
                        placesOf.length,
                        region -> FieldLearner.sites(
                                places.select(placesOf[region]),
                                mostSites,
                                context.settings().seed()))
                .toArray(Points[]::new);
        Block sample = table.sample();
        Block[] sampled = Arrays.stream(
                        catchments.members(columns.places(sample.rows().points())))
                .map(sample::select)
                .toArray(Block[]::new);
        FieldKernel kernel =
                FieldLearner.learn(orders, Windows.of(table, columns, catchments, sites, sampled), context.threads());

        int[] tasks = Arrays.stream(sampled).mapToInt(this::tasksFor).toArray();
        double[][] cuts = new double[sites.length][];
        Arrays.setAll(cuts, region -> cuts(sampled[region], Math.min(tasks[region], MOST_RANGES / sites.length)));
        Regions regions = new Regions(catchments.metric().stretches(), catchments.tree(), sites, cuts);
        FieldHead head = new FieldHead(columns, kernel, regions, kernel.noiseVariance());
        int lanes = Math.max(1, Math.min(MOST_TASKS, Arrays.stream(tasks).sum()) / head.shardCount());
        return condition(head, TimeRange.reduce(table, head, catchments, lanes).keep());
    }

    private Result condition(FieldHead head, Distributed<TimeRange> ranges) {
        Engine.Shared<HashMap<Integer, RangeBoundary>> around = engine.share(join(head, ranges));
        Block candidates = table.sample().first(TRIAL_ROWS);
        List<FieldReport> reports = ranges.collect(
                "Assessing the field",
                range -> new FieldReport(
                        range.rows(), range.leaveOut(head, around.get().get(range.shard()), candidates)));
        table.requireSameRows(reports.stream().mapToLong(FieldReport::rows).sum());

        HeldOut trials = HeldOut.concat(reports.stream().map(FieldReport::trial).toList());
        boolean calibrate = context.settings().calibrate();
        double noise = calibrate ? calibratedNoise(trials, head.noiseVariance()) : head.noiseVariance();
        Arrays.fill(trials.estimates().get(0).noise(), noise);
        return new Result(
                new FieldHead(columns, head.kernel(), head.regions(), noise),
                ranges.map(range -> FieldHead.save(range, around.get().get(range.shard()))),
                reports.stream().mapToLong(FieldReport::rows).max().orElseThrow(),
                trials);
    }

    /** By shard, for the regions that have several ranges. */
    private HashMap<Integer, RangeBoundary> join(FieldHead head, Distributed<TimeRange> ranges) {
        Regions regions = head.regions();
        List<RangeMessage[]> messages = ranges.collect(
                "Filtering time ranges",
                range -> regions.cuts()[regions.regionOf(range.shard())].length > 0
                        ? new RangeMessage[] {range.message(head)}
                        : new RangeMessage[0]);
        HashMap<Integer, RangeBoundary> byShard = new HashMap<>();
        int[] firsts = regions.firstShards();
        for (int region = 0; region < regions.count(); region++) {
            List<RangeMessage> own = messages.subList(firsts[region], firsts[region + 1]).stream()
                    .flatMap(Arrays::stream)
                    .toList();
            if (!own.isEmpty()) {
                int shard = firsts[region];
                for (RangeBoundary surroundings : CyclicReduction.join(head.modelOf(shard), own, context.threads())
                        .surroundings()) {
                    byShard.put(shard++, surroundings);
                }
            }
        }
        return byShard;
    }

    private int tasksFor(Block sampled) {
        int asked = context.settings().maxExpertRows();
        double rows =
                (double) sampled.count() * table.rowCount() / table.sample().count();
        return (int) Math.min(MOST_TASKS, Math.ceil(rows / (asked > 0 ? asked : RANGE_ROWS)));
    }

    /** Every cut is the time of a row and is below the last, so no range is empty. Adding 0.0 turns -0.0 into it. */
    private double[] cuts(Block sampled, int ranges) {
        double[] times = sampled.rows().points().column(columns.time());
        Arrays.sort(times);
        return IntStream.range(1, ranges)
                .mapToDouble(range -> times[(int) ((long) range * times.length / ranges)] + 0.0)
                .distinct()
                .filter(cut -> cut < times[times.length - 1])
                .toArray();
    }

    /** The bound counts as noise what the sites cannot express, and a prediction would count that a second time. */
    private static double calibratedNoise(HeldOut trials, double learned) {
        LatentEstimate leftOut = trials.estimates().get(0);
        double excess = IntStream.range(0, trials.count())
                .mapToDouble(row -> trials.weights()[row]
                        * (Math.pow(trials.labels()[row] - leftOut.mean()[row], 2) - leftOut.variance()[row]))
                .average()
                .orElseThrow();
        return Math.max(excess, LEAST_NOISE_SHARE * learned);
    }
}
