package io.copse.partitioning.specialist.hierarchical;

import io.copse.InvalidInputException;
import io.copse.kernels.covariance.Factor;
import io.copse.kernels.covariance.Kernel;
import io.copse.kernels.covariance.Metric;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Units;
import io.copse.kernels.specialist.hierarchical.BaseKernel;
import io.copse.partitioning.encode.Coordinates;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.KernelSearch;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.UserUnits;
import io.copse.partitioning.table.FoldPlan;
import io.copse.partitioning.table.TrainingTable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * Fits one {@link io.copse.kernels.specialist.hierarchical.HierarchicalGp} to all rows. Dense blocks of the sample give a first
 * kernel and the metric in which the tree is cut; the exact likelihood of all rows then refines the kernel.
 */
public final class HierarchicalMethod implements Method {

    private static final int LEAF_ROWS = 256;
    private static final int MOST_LEAF_ROWS = 8192;
    private static final int SHARD_ROWS = 16_384;
    private static final int MOST_LEAVES_PER_SHARD = 64;

    /** About this many rows are predicted by leave-one-out, to calibrate and to report on the model. */
    private static final int TRIAL_ROWS = 32_768;

    /** The paper's 125 take about three times as long. */
    private static final ExpertOption<Integer> LANDMARKS =
            ExpertOption.whole("landmarks", 64, 1, 1024, "inducing points of each branch");

    private static final ExpertOption<Integer> EVALUATIONS =
            ExpertOption.whole("evaluations", 20, 0, 1000, "steps of the search on the exact likelihood");

    @Override
    public Declaration declaration() {
        return Declaration.of(
                "hierarchical",
                "one coherent GP over a map, and simulated fields",
                LANDMARKS,
                EVALUATIONS,
                UserUnits.LENGTHS);
    }

    @Override
    public Head read(BinaryReader in) {
        return HierarchicalHead.read(in, 1);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        return train(
                table,
                Coordinates.of(table),
                new FoldPlan.TrialRows((double) TRIAL_ROWS / table.rowCount(), false),
                true,
                engine,
                context);
    }

    /** The table may have classes, each of which is then an output. */
    static Fit train(
            TrainingTable table,
            Coordinates coordinates,
            FoldPlan.TrialRows trials,
            boolean notesLikelihood,
            Engine engine,
            FitContext context) {
        Settings settings = context.settings();
        Placement.Sizes sizes = sizes(settings);
        int evaluations = EVALUATIONS.in(settings);
        boolean sharesLengths = UserUnits.sharesLengths(settings);

        Units units = coordinates.units(table.labelScale());
        Rows sample = table.classes().standardised(coordinates.ofTrainingRows(table.sample()));
        KernelSearch blocks = new KernelSearch(sample, context.withUnits(units));
        Kernel first = blocks.findWithoutTrend();
        if (sharesLengths) {
            first = UserUnits.of(units).withEqualLengths(first);
        }
        Metric metric = Metric.of(first, sample.dimensions());
        Placement placement = Placement.plan(coordinates, metric, sample, table.rowCount(), sizes, table.classes());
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
        note(base.kernel(), UserUnits.of(units).stretched(metric.stretches()), context.notes());
        Distributed<Subtree.TrainedSubtree> shards = passes.finish(base, trials).keep();
        List<Subtree.SubtreeReport> reports = shards.collect("Conditioning subtrees", Subtree.TrainedSubtree::report);
        table.requireSameRows(
                reports.stream().mapToLong(Subtree.SubtreeReport::rows).sum());
        if (notesLikelihood) {
            noteLikelihood(reports, table, context.notes());
        }
        return assemble(placement, base, shards, reports);
    }

    private static Placement.Sizes sizes(Settings settings) {
        int landmarks = LANDMARKS.in(settings);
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

    private static void noteLikelihood(List<Subtree.SubtreeReport> reports, TrainingTable table, Notes notes) {
        double loss = reports.get(0).wholeLoss()
                + reports.stream()
                        .mapToDouble(Subtree.SubtreeReport::repeatsLoss)
                        .sum()
                + table.rowCount() * Math.log(table.labelScale().spread());
        notes.chose("log likelihood", String.format(Locale.ROOT, "%.4f", -loss));
    }

    private static Fit assemble(
            Placement placement,
            BaseKernel base,
            Distributed<Subtree.TrainedSubtree> shards,
            List<Subtree.SubtreeReport> reports) {

        Coordinates coordinates = placement.coordinates();
        Metric metric = placement.metric();
        double[] importances = coordinates.sumByFeature(metric.relevanceUnder(base.kernel()));

        long openBytes = placement.shardCount() * placement.largestShard() * placement.bytesPerPoint();
        return new Fit(
                new HierarchicalHead(
                        coordinates,
                        metric,
                        base,
                        placement.top().tree(),
                        openBytes,
                        placement.classes().outputs()),
                shards.map(Subtree.TrainedSubtree::saved),
                reports.stream().mapToLong(Subtree.SubtreeReport::leaves).sum(),
                reports.stream()
                        .mapToLong(Subtree.SubtreeReport::largestLeaf)
                        .max()
                        .orElseThrow(),
                Validation.of(reports.stream().map(Subtree.SubtreeReport::trial).toList()),
                importances);
    }

    private static void note(Kernel kernel, UserUnits units, Notes notes) {
        notes.chose("kernel", kernel.outline());
        for (int index = 0; index < kernel.products().size(); index++) {
            Kernel.ScaledProduct product = kernel.products().get(index);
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
