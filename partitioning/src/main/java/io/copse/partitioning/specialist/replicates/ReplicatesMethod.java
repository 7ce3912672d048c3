package io.copse.partitioning.specialist.replicates;

import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.ExactSums;
import io.copse.kernels.data.Rows;
import io.copse.kernels.likelihood.RowLikelihood;
import io.copse.kernels.specialist.replicates.CountCurves;
import io.copse.kernels.specialist.replicates.PooledTrials;
import io.copse.kernels.specialist.replicates.TrialKernel;
import io.copse.kernels.specialist.replicates.TrialScatter;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.specialist.shared.KeyedFit;
import io.copse.partitioning.specialist.shared.LinkedLabels;
import io.copse.partitioning.specialist.shared.Unused;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.TrainingTable;
import java.util.List;
import java.util.Locale;

/** Trials on one grid. Gaussian trials are summed in one pass, and counts in one for each Newton step. */
public final class ReplicatesMethod implements Method {
    private static final String NAME = "replicates";
    private static final int SHARD_ROWS = 262_144;
    private static final int COUNT_SHARD_ROWS = 16_384;

    /** The kernel of counts is learned from as many trials as keep their number times the cube of the grid below this. */
    private static final double PILOT_WORK = 1e8;

    private static final int LEAST_PILOT_TRIALS = 4;
    private static final int MOST_PILOT_TRIALS = 64;
    private static final double MODE_TOLERANCE = 1e-4;

    @Override
    public Declaration declaration() {
        return Declaration.of(NAME, "many trials on one grid: their shared curve, and each one's own")
                .needing(Feature.Role.TIME, Feature.Role.SERIES)
                .taking(Feature.Role.EXPOSURE);
    }

    @Override
    public void check(Settings settings) {
        Unused.refuseKernel(NAME, settings);
    }

    @Override
    public Head read(BinaryReader in) {
        return TrialsHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        SeriesColumns columns = SeriesColumns.of(table, 0).withoutCovariates();
        LinkedLabels link = LinkedLabels.choose(
                table, NAME, List.of(RowLikelihood.Law.GAUSSIAN, RowLikelihood.Law.POISSON), context);
        Unused.warnOfFeatures(NAME, table, context.notes(), columns.time(), columns.key(), link.exposure());
        boolean counts = link.law().isCount();
        SeriesSharding sharding =
                KeyedFit.byKey(table, columns, counts ? COUNT_SHARD_ROWS : SHARD_ROWS, context.settings());
        Distributed<KeyedFit.SeriesGroup> groups = KeyedFit.group(sharding.shuffle(table), columns);
        double meanRows = (double) table.rowCount()
                / table.features().get(columns.key()).levels().size();
        List<Rows> pilot = KeyedFit.pilot(
                table,
                columns,
                groups,
                (int) Math.max(LEAST_PILOT_TRIALS, Math.min(MOST_PILOT_TRIALS, PILOT_WORK / Math.pow(meanRows, 3))),
                CommonGrid.MOST_POINTS + 1);
        double[] grid = CommonGrid.of(table, columns, groups, pilot.get(0));
        double level = counts ? link.level(table.sample().rows()) : 0;
        CountCurves.SharedMode shared = counts
                ? fitCounts(groups, grid, pilot, link, level)
                : new CountCurves.SharedMode(new double[0], fitGaussian(groups, grid));

        TrialsHead head = new TrialsHead(columns, sharding.cuts(), link, level, shared.pooled());
        int[] trialKeys =
                pilot.stream().mapToInt(rows -> columns.keyOf(rows.points(), 0)).toArray();
        context.notes().chose("grid", String.format(Locale.ROOT, "%,d times", grid.length));
        return KeyedFit.run(
                        head,
                        table,
                        groups,
                        engine.share(new TrialFitter(head, shared.curve(), trialKeys)),
                        "",
                        context.notes())
                .withForm(head.likelihood().form());
    }

    private static PooledTrials fitGaussian(Distributed<KeyedFit.SeriesGroup> groups, double[] grid) {
        int points = grid.length;
        TrialScatter scatter = TrialScatter.of(
                groups.reduce(
                        "Summing the trials",
                        new ExactSums(0),
                        group -> TrialScatter.sums(
                                group.series().stream()
                                        .map(block -> block.rows().labels())
                                        .toList(),
                                points),
                        ExactSums::plus),
                points);
        return scatter.pool(scatter.learn(grid));
    }

    private static CountCurves.SharedMode fitCounts(
            Distributed<KeyedFit.SeriesGroup> groups,
            double[] grid,
            List<Rows> pilot,
            LinkedLabels link,
            double level) {
        CountCurves.SharedMode rough = CountCurves.learn(
                grid,
                pilot.stream()
                        .map(rows -> TrialFitter.counts(rows, link, level))
                        .toList());
        TrialKernel kernel = rough.pooled().kernel();
        return CountCurves.mode(
                kernel,
                rough.curve(),
                curve -> groups.reduce(
                        "Summing the trials",
                        new ExactSums(0),
                        group -> group.series().stream()
                                .map(block -> CountCurves.sums(
                                        CountCurves.modes(
                                                kernel, curve, List.of(TrialFitter.counts(block.rows(), link, level))),
                                        curve.length))
                                .reduce(new ExactSums(0), ExactSums::plus),
                        ExactSums::plus),
                MODE_TOLERANCE);
    }
}
