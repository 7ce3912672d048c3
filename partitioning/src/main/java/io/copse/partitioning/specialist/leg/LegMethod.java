package io.copse.partitioning.specialist.leg;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.specialist.leg.LegKernel;
import io.copse.kernels.specialist.leg.LegLearner;
import io.copse.kernels.specialist.leg.LegModel;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Declaration;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Method;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSample;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.series.SeriesSharding.Sorted;
import io.copse.partitioning.series.SeriesValidation;
import io.copse.partitioning.settings.ExpertOption;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One series of one label or several, with a learned kernel. Several labels arrive as a row for each time and label,
 * whose series key names the label. Time ranges are joined exactly, by cyclic reduction.
 */
public final class LegMethod implements Method {

    /** Every evaluation of the likelihood passes over these, and a search takes about a thousand. */
    private static final int PILOT_ROWS = 6144;

    private static final ExpertOption<Integer> RANK =
            ExpertOption.whole("rank", LegLearner.AUTO, 1, LegKernel.MOST_RANK, "states of the learned kernel");

    @Override
    public Declaration declaration() {
        return Declaration.of("leg", "a series of several labels, or of an unknown kernel", RANK)
                .needing(Feature.Role.TIME)
                .taking(Feature.Role.SERIES);
    }

    @Override
    public Head read(BinaryReader in) {
        return LegHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, FitContext context) {
        int rank = RANK.in(context.settings());
        SeriesColumns given = columnsOf(table, context);
        // All labels share their time ranges, so the rows are cut as if they had no key.
        SeriesColumns columns = given.withoutKey();
        Rows sample = SeriesSample.of(table, columns);
        LegFrame frame = LegFrame.of(table, given, sample);
        long seed = context.settings().seed();
        LegKernel kernel = new LegLearner(
                        Sampling.thin(frame.rows(sample), PILOT_ROWS, seed), frame.labels(), seed, context.threads())
                .learn(rank);
        context.notes().chose(RANK.name(), Integer.toString(kernel.rank()));

        SeriesSharding sharding = SeriesSharding.byTime(table, columns, context.settings());
        return condition(table, engine, sharding, new LegHead(frame, kernel, sharding.cuts()), context.threads());
    }

    private static SeriesColumns columnsOf(TrainingTable table, FitContext context) {

        if (!context.settings().kernel().isEmpty()) {
            throw new InvalidInputException(
                    "Expert 'leg' learns its kernel. Leave out kernel (--kernel), or choose expert 'kalman'.");
        }
        SeriesColumns columns = SeriesColumns.of(table, 0);
        columns.covariates()
                .forEach(covariate -> context.notes()
                        .warn("Expert 'leg' ignores feature '" + covariate.name() + "'. Make it a label to use it."));
        return columns;
    }

    private static Fit condition(
            TrainingTable table, Engine engine, SeriesSharding sharding, LegHead head, int threads) {
        Distributed<Sorted> ranges = sharding.shuffle(table).keep();
        List<RangeMessage> messages = ranges.collect(
                "Filtering time ranges", range -> RangeMessage.of(new LegModel(head.kernel()), rows(head, range)));
        Engine.Shared<ArrayList<RangeBoundary>> around =
                engine.share(new ArrayList<>(CyclicReduction.join(new LegModel(head.kernel()), messages, threads)
                        .surroundings()));
        long rowCount = table.rowCount();
        List<LegReport> reports = ranges.collect(
                "Assessing the series",
                range -> assess(head, range, around.get().get(range.shard()), sharding.trialShare(range, rowCount)));
        table.requireSameRows(reports.stream().mapToLong(LegReport::rows).sum());
        SeriesValidation assessment = SeriesValidation.merge(
                reports.stream().map(LegReport::assessment).toList(), sharding.columns());
        double[] importances = new double[table.features().size()];
        importances[head.frame().time()] = 1;
        return new Fit(
                head,
                ranges.map(range -> LegHead.save(rows(head, range), around.get().get(range.shard()))),
                sharding.shards(),
                reports.stream().mapToLong(LegReport::rows).max().orElseThrow(),
                Validation.toScore(assessment.heldOut()),
                importances);
    }

    /** Leaves out, one at a time, the rows whose hashes fall in the lowest share. */
    private static LegReport assess(LegHead head, Sorted range, RangeBoundary around, double share) {
        Rows given = range.block().rows();
        int[] trials = range.block().lowestHashes(share);
        double[] mean = new double[trials.length];
        double[] variance = new double[trials.length];
        if (trials.length > 0) {
            Smoother.LeaveOneOut all =
                    new Smoother(new LegModel(head.kernel()), rows(head, range), around).leaveOneOut();
            if (!Arrays.stream(all.variance()).allMatch(value -> value > 0 && Double.isFinite(value))) {
                throw SeriesLearner.lostPrecision();
            }
            for (int at = 0; at < trials.length; at++) {
                LabelScale scale = head.frame().scales().get(head.frame().labelOf(given.points(), trials[at]));
                mean[at] = scale.restore(all.mean()[trials[at]]);
                variance[at] = scale.restoreVariance(all.variance()[trials[at]]);
            }
        }
        return new LegReport(
                given.count(),
                new SeriesValidation(
                        HeldOut.of(Indices.select(given.labels(), trials), mean, variance),
                        new double[given.dimensions()]));
    }

    private static Rows rows(LegHead head, Sorted range) {
        return head.frame().rows(range.block().rows());
    }

    private record LegReport(int rows, SeriesValidation assessment) implements Serializable {}
}
