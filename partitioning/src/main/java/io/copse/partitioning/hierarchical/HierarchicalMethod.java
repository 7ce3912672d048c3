package io.copse.partitioning.hierarchical;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.kernels.dense.Factor;
import io.copse.kernels.dense.Kernel;
import io.copse.kernels.expert.Notes;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.expert.Settings;
import io.copse.kernels.expert.Units;
import io.copse.kernels.hierarchical.BaseKernel;
import io.copse.kernels.spatial.UserUnits;
import io.copse.partitioning.coordinates.Coordinates;
import io.copse.partitioning.coordinates.Novelty;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.local.LoneCalibration;
import io.copse.partitioning.matern.KernelSearch;
import io.copse.partitioning.matern.Metric;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/**
 * Fits one {@link io.copse.kernels.hierarchical.HierarchicalGp} to all rows. Dense blocks of the sample give a first
 * kernel and the metric in which the tree is cut; the exact likelihood of all rows then refines the kernel.
 */
public final class HierarchicalMethod implements Method {
    private static final String LANDMARKS_OPTION = "landmarks";
    private static final String EVALUATIONS_OPTION = "evaluations";

    /** The paper's 125 take about three times as long. */
    private static final int LANDMARKS = 64;

    private static final int MOST_LANDMARKS = 1024;
    private static final int LEAF_ROWS = 256;
    private static final int MOST_LEAF_ROWS = 8192;
    private static final int SHARD_ROWS = 16_384;
    private static final int MOST_LEAVES_PER_SHARD = 64;
    private static final int EVALUATIONS = 20;
    private static final int MOST_EVALUATIONS = 1000;

    /** About this many rows are predicted by leave-one-out, to calibrate and to report on the model. */
    private static final int TRIAL_ROWS = 32_768;

    @Override
    public Set<String> optionNames() {
        return Set.of(LANDMARKS_OPTION, EVALUATIONS_OPTION, UserUnits.LENGTHS_OPTION);
    }

    @Override
    public Head read(BinaryReader in) {
        return HierarchicalHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, Pilot pilot) {
        Settings settings = pilot.settings();
        Placement.Sizes sizes = sizes(settings);
        int evaluations = settings.intOption(EVALUATIONS_OPTION, EVALUATIONS, 0, MOST_EVALUATIONS);
        boolean sharesLengths = UserUnits.sharesLengths(settings);

        Coordinates coordinates = Coordinates.of(table);
        Units units = coordinates.units(table.labelScale());
        Rows sample = coordinates.ofTrainingRows(table.sample());
        KernelSearch blocks = new KernelSearch(sample, pilot.withUnits(units));
        Kernel first = blocks.findWithoutTrend();
        if (sharesLengths) {
            first = UserUnits.of(units).withEqualLengths(first);
        }
        Metric metric = Metric.of(first, sample.dimensions());
        Placement placement = Placement.plan(coordinates, metric, sample, table.rowCount(), sizes);
        placement.requireFits(engine.bytesPerTask());

        Passes passes = new Passes(placement, table.blocks(), engine);
        BaseKernel base = BaseKernel.of(first.stretched(metric.stretches()), metric.stretch(sample.points()));
        if (evaluations > 0) {
            Passes searched = placement.shardCount() == 1 && sample.count() == table.rowCount()
                    ? onDriver(placement, table)
                    : passes;
            base = new LikelihoodSearch(base, blocks.leastNoise(), sharesLengths)
                    .maximise(searched::slope, table.rowCount(), evaluations);
        }
        note(base.kernel(), UserUnits.of(units).stretched(metric.stretches()), pilot.notes());
        return finish(table, placement, passes, base, pilot);
    }

    private static Placement.Sizes sizes(Settings settings) {
        int landmarks = settings.intOption(LANDMARKS_OPTION, LANDMARKS, 1, MOST_LANDMARKS);
        int leafRows = settings.maxExpertRows() > 0 ? settings.maxExpertRows() : Math.max(LEAF_ROWS, 2 * landmarks);
        if (leafRows > MOST_LEAF_ROWS) {
            throw new InvalidInputException("maxExpertRows (--max-expert-rows) is " + leafRows + ", and a leaf of a"
                    + " hierarchical model holds at most " + MOST_LEAF_ROWS + " rows. Lower it, or set expert to"
                    + " tree.");
        }
        return new Placement.Sizes(landmarks, leafRows, Math.min(SHARD_ROWS, MOST_LEAVES_PER_SHARD * leafRows));
    }

    /** The sample is the whole of a small table, which spares a job for every step of the search. */
    private static Passes onDriver(Placement placement, TrainingTable table) {
        LocalEngine driver = new LocalEngine(1);
        return new Passes(placement, driver.distribute(List.of(table.sample())), driver);
    }

    private static Fit finish(TrainingTable table, Placement placement, Passes passes, BaseKernel base, Pilot pilot) {
        Distributed<Subtree.Finished> shards =
                passes.finish(base, (double) TRIAL_ROWS / table.rowCount()).keep();
        List<Subtree.Report> reports = shards.collect("Conditioning subtrees", Subtree.Finished::report);
        table.requireSameRows(reports.stream().mapToLong(Subtree.Report::rows).sum());
        double loss = reports.get(0).wholeLoss()
                + reports.stream().mapToDouble(Subtree.Report::repeatsLoss).sum()
                + table.rowCount() * Math.log(table.labelScale().spread());
        pilot.notes().chose("log likelihood", String.format(Locale.ROOT, "%.4f", -loss));

        Coordinates coordinates = placement.coordinates();
        Metric metric = placement.metric();
        double[] importances = coordinates.sumByFeature(metric.relevanceUnder(base.kernel()));
        List<LoneCalibration.Trial> trials =
                reports.stream().map(Subtree.Report::trial).toList();
        LoneCalibration calibration =
                LoneCalibration.fit(trials, pilot.settings().calibrate());
        Novelty novelty = calibration.novelty(trials, importances);
        long openBytes = placement.shardCount() * placement.largestShard() * placement.bytesPerPoint();
        return new Fit(
                new HierarchicalHead(
                        coordinates, metric, base, placement.top().tree(), calibration, novelty, openBytes),
                shards.map(Subtree.Finished::saved),
                reports.stream().mapToLong(Subtree.Report::leaves).sum(),
                reports.stream().mapToLong(Subtree.Report::largestLeaf).max().orElseThrow(),
                calibration.heldOut(trials),
                importances);
    }

    private static void note(Kernel kernel, UserUnits units, Notes notes) {
        notes.chose("kernel", kernel.outline());
        for (int index = 0; index < kernel.products().size(); index++) {
            Kernel.Product product = kernel.products().get(index);
            String term = kernel.products().size() == 1 ? "" : " of term " + (index + 1);
            units.noteVariance(notes, "signal variance" + term, Math.exp(product.logVariance()));
            Factor factor = product.factors().get(0);
            if (product.factors().size() == 1 && LikelihoodSearch.isSpatial(factor)) {
                double[] lengths =
                        Arrays.stream(factor.logLengths()).map(Math::exp).toArray();
                units.noteLengths(notes, "length scales" + term, factor.axes(), lengths);
            }
        }
        units.noteVariance(notes, "noise variance", kernel.noiseVariance());
    }
}
