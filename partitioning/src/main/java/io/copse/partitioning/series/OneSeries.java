package io.copse.partitioning.series;

import io.copse.kernels.data.Rows;
import io.copse.kernels.expert.Pilot;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.statespace.Surroundings;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.Sampling;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.model.Fit;
import io.copse.partitioning.series.Sharding.Sorted;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Trains one series of any length. The driver learns the model on a bounded part of it. Each time range then reduces
 * itself to a message, the driver joins the messages, and each range learns what lies on either side of it.
 */
record OneSeries(TrainingTable table, SeriesColumns columns, Engine engine, Pilot pilot) {
    static final int RANGE_ROWS = 65_536;

    /** Leave-one-out takes a pass forth and back, so a long series is assessed on about this many of its ranges. */
    static final int ASSESSED_RANGES = 16;

    Fit train(SeriesLearner learner) {
        double origin = table.least()[columns.time()];
        Rows sample = pilotRows();
        sample = sample.at(columns.forKernel(sample.points(), origin));
        SeriesModel model = learner.learn(sample);
        Sampling sampling = Sampling.of(sample);
        KernelNotes.describe(model, learner, sampling, pilot.notes());

        int asked = pilot.settings().maxExpertRows();
        Sharding sharding = Sharding.plan(table, columns, asked > 0 ? asked : RANGE_ROWS);
        Distributed<Sorted> ranges = sharding.shuffle(table).keep();
        Plan alone = new Plan(columns, origin, sampling.gapOr(columns.defaultStep()), PackedModel.of(model), List.of());
        Engine.Shared<Plan> plan =
                engine.share(sharding.shards() == 1 ? alone : alone.joined(model, ranges, pilot.threads()));

        int stride = Math.max(1, sharding.shards() / ASSESSED_RANGES);
        double share = (double) Assessment.TRIAL_ROWS * stride / table.rowCount();
        List<Report> reports = ranges.collect(
                "Assessing the series", range -> plan.get().report(range, range.shard() % stride == 0 ? share : 0));
        table.requireSameRows(reports.stream().mapToLong(Report::rows).sum());
        Assessment assessment =
                Assessment.merge(reports.stream().map(Report::assessment).toList(), columns);

        Decomposition decomposition = !learner.kernel().isEmpty()
                ? Decomposition.BY_TERM
                : columns.calendar() ? Decomposition.BY_DURATION : Decomposition.BY_PERIOD;
        return new Fit(
                new SeriesHead(columns, sharding.cuts(), decomposition, decomposition.names(model.kernel())),
                ranges.map(range -> SeriesShard.save(List.of(plan.get().stretch(range)))),
                sharding.shards(),
                reports.stream().mapToLong(Report::rows).max().orElseThrow(),
                assessment.heldOut(),
                assessment.explained());
    }

    /** The table's sample, with the end of the series filled in. */
    Rows pilotRows() {
        Block sample = columns.sortByTime(List.of(table.sample()));
        if (sample.count() == table.rowCount()) {
            return sample.rows();
        }
        int time = columns.time();
        // Twice the rows wanted, since the sample tells only roughly where they begin.
        long sampled = 1 + 2L * Sampling.RECENT_ROWS * sample.count() / table.rowCount();
        double lastSampled = sample.rows().points().get((int) Math.max(0, sample.count() - 1 - sampled), time);
        List<Block> pieces = new ArrayList<>(
                table.blocks().collect("Reading the latest rows", block -> select(block, time, lastSampled, true)));
        pieces.add(select(sample, time, lastSampled, false));
        return columns.sortByTime(pieces).rows();
    }

    private static Block select(Block block, int time, double cut, boolean later) {
        return block.select(IntStream.range(0, block.count())
                .filter(row -> (block.rows().points().get(row, time) > cut) == later)
                .toArray());
    }

    private record Report(int rows, Assessment assessment) implements Serializable {}

    /** @param surroundings of each range; empty if there is only one */
    private record Plan(
            SeriesColumns columns, double origin, double step, PackedModel model, List<Surroundings> surroundings)
            implements Serializable {

        Plan joined(SeriesModel unpacked, Distributed<Sorted> ranges, int threads) {
            List<RangeMessage> messages = ranges.collect(
                    "Filtering time ranges", range -> RangeMessage.of(model.unpack(columns), rows(range)));
            return new Plan(
                    columns,
                    origin,
                    step,
                    model,
                    CyclicReduction.join(unpacked, messages, threads).surroundings());
        }

        Stretch stretch(Sorted range) {
            Optional<Surroundings> around =
                    surroundings.isEmpty() ? Optional.empty() : Optional.of(surroundings.get(range.shard()));
            return new Stretch(0, origin, step, new LabelScale(0, 1), model.unpack(columns), rows(range), around);
        }

        Report report(Sorted range, double trialShare) {
            Assessment assessment = trialShare > 0
                    ? Assessment.of(stretch(range), columns, range.block().hashes(), trialShare)
                    : Assessment.merge(List.of(), columns);
            return new Report(range.block().count(), assessment);
        }

        private Rows rows(Sorted range) {
            Rows rows = range.block().rows();
            return rows.at(columns.forKernel(rows.points(), origin));
        }
    }
}
