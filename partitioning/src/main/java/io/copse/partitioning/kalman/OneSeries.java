package io.copse.partitioning.kalman;

import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.temporal.Combination;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSample;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Trains one series of any length. The driver learns the models on a bounded part of it. Each time range then reduces
 * itself to a message for each model, the driver joins the messages, and each range learns what lies on either side of it.
 */
record OneSeries(TrainingTable table, SeriesColumns columns, Engine engine, FitContext context) {
    static final int ORIGINS = 32;

    Fit train(SeriesFitter fitter) {
        SeriesLearner learner = fitter.learner().learner();
        boolean combined = learner.kernel().isEmpty();
        double origin = table.least()[columns.time()];
        Rows sample = SeriesSample.of(table, columns);
        sample = sample.at(columns.forKernel(sample.points(), origin));
        int whole = sample.count() == table.rowCount() ? sample.count() : Sampling.RECENT_ROWS;
        SeriesFit fit = (combined
                        ? fitter.fit(
                                sample,
                                sample.select(IntStream.range(sample.count() - whole, sample.count())
                                        .toArray()))
                        : SeriesFit.given(new LabelScale(0, 1), learner.learn(sample)))
                .checkedOn(sample);
        Sampling sampling = Sampling.of(sample);
        KernelNotes.describe(
                fit.combination().lead().kernel().spec(), fit.seasons(), learner, sampling, context.notes());
        context.notes().chose("scale", KernelNotes.scaleName(fit.scale().root()));
        KernelNotes.warnOfOutliers(KernelNotes.SetAside.of(0, origin, fit), table, columns, context.notes());
        RollingOrigins rolled =
                RollingOrigins.of(List.of(fit.backtest(sample, fitter.learner(), ORIGINS)), combined, context);

        SeriesSharding sharding = SeriesSharding.byTime(table, columns, context.settings());
        Distributed<SeriesSharding.Sorted> ranges = sharding.shuffle(table).keep();
        List<Integer> counts =
                ranges.collect("Sorting the series", range -> range.block().count());
        table.requireSameRows(counts.stream().mapToLong(count -> count).sum());
        RangePlan alone =
                new RangePlan(columns, origin, sampling.gapOr(columns.defaultStep()), PackedFit.of(fit), List.of());
        Engine.Shared<RangePlan> plan =
                engine.share(sharding.shards() == 1 ? alone : alone.joined(ranges, context.threads()));
        Decomposition decomposition = !combined
                ? Decomposition.BY_TERM
                : columns.calendar() ? Decomposition.BY_DURATION : Decomposition.BY_PERIOD;
        return new Fit(
                new SeriesHead(
                        columns,
                        sharding.cuts(),
                        decomposition,
                        decomposition.names(fit.combination().kernels()),
                        rolled.pooling(),
                        false),
                ranges.map(range -> SeriesShard.save(List.of(plan.get().stretch(range)))),
                sharding.shards(),
                Collections.max(counts),
                rolled.validation(),
                fit.explained(sample, columns));
    }

    /** @param surroundings for each member, those of each range; empty if there is only one range */
    private record RangePlan(
            SeriesColumns columns, double origin, double step, PackedFit packed, List<List<RangeBoundary>> surroundings)
            implements Serializable {
        RangePlan joined(Distributed<SeriesSharding.Sorted> ranges, int threads) {
            List<Combination.Member> members =
                    packed.unpack(columns).combination().members();
            List<List<RangeBoundary>> joined = new ArrayList<>();
            for (int index = 0; index < members.size(); index++) {
                int member = index;
                List<RangeMessage> messages = ranges.collect("Filtering time ranges", range -> {
                    FittedRange stretch = stretch(range);
                    return RangeMessage.of(
                            stretch.combination().members().get(member).model(), stretch.rows());
                });
                joined.add(CyclicReduction.join(members.get(member).model(), messages, threads)
                        .surroundings());
            }
            return new RangePlan(columns, origin, step, packed, joined);
        }

        FittedRange stretch(SeriesSharding.Sorted range) {
            SeriesFit fit = packed.unpack(columns);
            Rows rows = range.block().rows();
            return new FittedRange(
                    0,
                    origin,
                    step,
                    fit.scale(),
                    fit.combination(),
                    fit.prepare(rows.at(columns.forKernel(rows.points(), origin))),
                    surroundings.stream().map(own -> own.get(range.shard())).toList());
        }
    }
}
