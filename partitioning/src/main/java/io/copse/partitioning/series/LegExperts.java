package io.copse.partitioning.series;

import io.copse.InvalidInputException;
import io.copse.kernels.data.BinaryReader;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.leg.LegKernel;
import io.copse.kernels.leg.LegLearner;
import io.copse.kernels.leg.LegModel;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Smoother;
import io.copse.kernels.statespace.Surroundings;
import io.copse.kernels.temporal.Sampling;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.HeldOut;
import io.copse.partitioning.model.Method;
import io.copse.partitioning.series.Sharding.Sorted;
import io.copse.partitioning.table.Feature;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/**
 * One series of one label or several, with a learned kernel. Several labels arrive as a row for each time and label,
 * whose series key names the label. Time ranges are joined exactly, as for {@link OneSeries}.
 */
public final class LegExperts implements Method {
    private static final String RANK = "rank";

    /** Every evaluation of the likelihood passes over these, and a search takes about a thousand. */
    private static final int PILOT_ROWS = 6144;

    @Override
    public Set<String> optionNames() {
        return Set.of(RANK);
    }

    @Override
    public Head read(BinaryReader in) {
        return LegHead.read(in);
    }

    @Override
    public Fit train(TrainingTable table, Engine engine, Pilot pilot) {
        int rank = pilot.settings().intOption(RANK, LegLearner.AUTO, 1, LegKernel.MOST_RANK);
        SeriesColumns given = columnsOf(table, pilot);
        // All labels share their time ranges, so the rows are cut as if they had no key.
        SeriesColumns columns = given.withoutKey();
        Rows sample = new OneSeries(table, columns, engine, pilot).pilotRows();
        LegFrame frame = LegFrame.of(table, given, sample);
        long seed = pilot.settings().seed();
        LegKernel kernel = new LegLearner(
                        Sampling.thin(frame.rows(sample), PILOT_ROWS, seed), frame.labels(), seed, pilot.threads())
                .learn(rank);
        pilot.notes().chose(RANK, Integer.toString(kernel.rank()));

        int asked = pilot.settings().maxExpertRows();
        Sharding sharding = Sharding.plan(table, columns, asked > 0 ? asked : OneSeries.RANGE_ROWS);
        return condition(table, engine, sharding, new LegHead(frame, kernel, sharding.cuts()), pilot.threads());
    }

    private static SeriesColumns columnsOf(TrainingTable table, Pilot pilot) {
        if (table.features().stream().noneMatch(feature -> feature.role() == Feature.Role.TIME)) {
            throw new InvalidInputException("Expert 'leg' needs a time column. Name it with timeCol (--time).");
        }
        if (!pilot.settings().kernel().isEmpty()) {
            throw new InvalidInputException(
                    "Expert 'leg' learns its kernel. Leave out kernel (--kernel), or choose expert 'kalman'.");
        }
        SeriesColumns columns = SeriesColumns.of(table, 0);
        columns.covariates()
                .forEach(covariate -> pilot.notes()
                        .warn("Expert 'leg' ignores feature '" + covariate.name() + "'. Make it a label to use it."));
        return columns;
    }

    private static Fit condition(TrainingTable table, Engine engine, Sharding sharding, LegHead head, int threads) {
        Distributed<Sorted> ranges = sharding.shuffle(table).keep();
        List<RangeMessage> messages = ranges.collect(
                "Filtering time ranges", range -> RangeMessage.of(new LegModel(head.kernel()), rows(head, range)));
        Engine.Shared<ArrayList<Surroundings>> around =
                engine.share(new ArrayList<>(CyclicReduction.join(new LegModel(head.kernel()), messages, threads)
                        .surroundings()));
        int stride = Math.max(1, sharding.shards() / OneSeries.ASSESSED_RANGES);
        double share = (double) Assessment.TRIAL_ROWS * stride / table.rowCount();
        List<Report> reports = ranges.collect(
                "Assessing the series",
                range -> assess(head, range, around.get().get(range.shard()), range.shard() % stride == 0 ? share : 0));
        table.requireSameRows(reports.stream().mapToLong(Report::rows).sum());
        Assessment assessment =
                Assessment.merge(reports.stream().map(Report::assessment).toList(), sharding.columns());
        double[] importances = new double[table.features().size()];
        importances[head.frame().time()] = 1;
        return new Fit(
                head,
                ranges.map(range -> LegHead.save(rows(head, range), around.get().get(range.shard()))),
                sharding.shards(),
                reports.stream().mapToLong(Report::rows).max().orElseThrow(),
                assessment.heldOut(),
                importances);
    }

    /** Leaves out, one at a time, the rows whose hashes fall in the lowest share. */
    private static Report assess(LegHead head, Sorted range, Surroundings around, double share) {
        Rows given = range.block().rows();
        int[] trials = range.block().lowestHashes(share);
        HeldOut heldOut = new HeldOut(
                Indices.select(given.labels(), trials), new double[trials.length], new double[trials.length]);
        if (trials.length > 0) {
            Smoother.LeaveOneOut all =
                    new Smoother(new LegModel(head.kernel()), rows(head, range), around).leaveOneOut();
            if (!Arrays.stream(all.variance()).allMatch(variance -> variance > 0 && Double.isFinite(variance))) {
                throw SeriesLearner.lostPrecision();
            }
            for (int at = 0; at < trials.length; at++) {
                LabelScale scale = head.frame().scales().get(head.frame().labelOf(given.points(), trials[at]));
                heldOut.mean()[at] = scale.restore(all.mean()[trials[at]]);
                heldOut.variance()[at] = scale.restoreVariance(all.variance()[trials[at]]);
            }
        }
        return new Report(given.count(), new Assessment(heldOut, new double[given.dimensions()]));
    }

    private static Rows rows(LegHead head, Sorted range) {
        return head.frame().rows(range.block().rows());
    }

    private record Report(int rows, Assessment assessment) implements Serializable {}
}
