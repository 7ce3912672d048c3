package io.copse.partitioning.methods.series.kalman;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.kernels.temporal.SeriesModel;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.methods.series.SeriesColumns;
import io.copse.partitioning.methods.series.SeriesSample;
import io.copse.partitioning.methods.series.SeriesSharding;
import io.copse.partitioning.methods.series.SeriesSharding.Sorted;
import io.copse.partitioning.methods.series.SeriesValidation;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;

/**
 * Trains one series of any length. The driver learns the model on a bounded part of it. Each time range then reduces
 * itself to a message, the driver joins the messages, and each range learns what lies on either side of it.
 */
record OneSeries(TrainingTable table, SeriesColumns columns, Engine engine, FitContext context) {

    Fit train(SeriesLearner learner) {
        double origin = table.least()[columns.time()];
        Rows sample = SeriesSample.of(table, columns);
        sample = sample.at(columns.forKernel(sample.points(), origin));
        SeriesModel model = learner.learn(sample);
        Sampling sampling = Sampling.of(sample);
        KernelNotes.describe(model, learner, sampling, context.notes());

        SeriesSharding sharding = SeriesSharding.byTime(table, columns, context.settings());
        Distributed<Sorted> ranges = sharding.shuffle(table).keep();
        RangePlan alone =
                new RangePlan(columns, origin, sampling.gapOr(columns.defaultStep()), PackedModel.of(model), List.of());
        Engine.Shared<RangePlan> plan =
                engine.share(sharding.shards() == 1 ? alone : alone.joined(model, ranges, context.threads()));

        long rows = table.rowCount();
        List<RangeReport> reports = ranges.collect(
                "Assessing the series", range -> plan.get().report(range, sharding.trialShare(range, rows)));
        table.requireSameRows(reports.stream().mapToLong(RangeReport::rows).sum());
        SeriesValidation assessment = SeriesValidation.merge(
                reports.stream().map(RangeReport::assessment).toList(), columns);

        Decomposition decomposition = !learner.kernel().isEmpty()
                ? Decomposition.BY_TERM
                : columns.calendar() ? Decomposition.BY_DURATION : Decomposition.BY_PERIOD;
        return new Fit(
                new SeriesHead(columns, sharding.cuts(), decomposition, decomposition.names(model.kernel())),
                ranges.map(range -> SeriesShard.save(List.of(plan.get().stretch(range)))),
                sharding.shards(),
                reports.stream().mapToLong(RangeReport::rows).max().orElseThrow(),
                Validation.toScore(assessment.heldOut()),
                assessment.explained());
    }

    private record RangeReport(int rows, SeriesValidation assessment) implements Serializable {}

    /** @param surroundings of each range; empty if there is only one */
    private record RangePlan(
            SeriesColumns columns, double origin, double step, PackedModel model, List<RangeBoundary> surroundings)
            implements Serializable {

        RangePlan joined(SeriesModel unpacked, Distributed<Sorted> ranges, int threads) {
            List<RangeMessage> messages = ranges.collect(
                    "Filtering time ranges", range -> RangeMessage.of(model.unpack(columns), rows(range)));
            return new RangePlan(
                    columns,
                    origin,
                    step,
                    model,
                    CyclicReduction.join(unpacked, messages, threads).surroundings());
        }

        FittedRange stretch(Sorted range) {
            Optional<RangeBoundary> around =
                    surroundings.isEmpty() ? Optional.empty() : Optional.of(surroundings.get(range.shard()));
            return new FittedRange(0, origin, step, new LabelScale(0, 1), model.unpack(columns), rows(range), around);
        }

        RangeReport report(Sorted range, double trialShare) {
            SeriesValidation assessment = trialShare > 0
                    ? stretch(range).validate(columns, range.block().hashes(), trialShare)
                    : SeriesValidation.merge(List.of(), columns);
            return new RangeReport(range.block().count(), assessment);
        }

        private Rows rows(Sorted range) {
            Rows rows = range.block().rows();
            return rows.at(columns.forKernel(rows.points(), origin));
        }
    }
}
