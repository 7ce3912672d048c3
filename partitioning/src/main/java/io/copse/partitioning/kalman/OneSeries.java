package io.copse.partitioning.kalman;

import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.kernels.drivers.Memory;
import io.copse.kernels.drivers.OwnEffects;
import io.copse.kernels.statespace.CyclicReduction;
import io.copse.kernels.statespace.RangeBoundary;
import io.copse.kernels.statespace.RangeMessage;
import io.copse.kernels.temporal.Combination;
import io.copse.kernels.temporal.Decomposition;
import io.copse.kernels.temporal.SeriesLearner;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.settings.FitContext;
import io.copse.partitioning.table.LabelScale;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Trains one series of any length. The driver learns the models on a bounded part of it. Each time range then reduces itself to a
 * message for each model, the driver joins the messages, and each range learns what lies on either side of it.
 */
record OneSeries(SortedTable sorted, KalmanOptions options) {
    static final int ORIGINS = 32;

    Fit train(SeriesFrame surveyed) {
        TrainingTable table = sorted.table();
        FitContext context = sorted.context();
        DriverTraining drivers = sorted.drivers(surveyed);
        Rows expanded = sample(surveyed, drivers.memory());
        SeriesFrame frame = drivers.learn(List.of(expanded), options);
        SeriesFitter fitter = options.fitter(frame, table.labelScale());
        SeriesLearner learner = fitter.learner().learner();
        boolean combined = learner.kernel().isEmpty();
        PreparedRows prepared = frame.prepare(expanded);
        Rows sample = prepared.rows();
        int whole = table.sample().count() == table.rowCount() ? sample.count() : Sampling.RECENT_ROWS;
        SeriesFit fit = (combined
                        ? fitter.fit(
                                sample,
                                sample.select(IntStream.range(sample.count() - whole, sample.count())
                                        .toArray()))
                        : SeriesFit.given(new LabelScale(0, 1), learner.learn(sample)))
                .checkedOn(sample);

        Sampling sampling = Sampling.of(sample);
        KernelNotes.describe(
                fit.combination().lead().kernel().spec(),
                frame.periodsWith(fit.seasons()),
                learner,
                sampling,
                context.notes());
        context.notes().chose("scale", KernelNotes.scaleName(fit.scale().root()));
        KernelNotes.warnOfOutliers(KernelNotes.SetAside.of(0, prepared.origin(), fit), table, frame, context.notes());
        RollingOrigins rolled =
                RollingOrigins.of(List.of(fit.backtest(prepared, fitter.learner(), ORIGINS)), combined, context);

        SeriesSharding sharding = sorted.sharding();
        RangePlan alone = new RangePlan(
                frame,
                sharding.cuts(),
                prepared.effects(),
                prepared.origin(),
                sampling.gapOr(frame.columns().defaultStep()),
                PackedFit.of(fit),
                List.of());
        Engine.Shared<RangePlan> plan = sorted.engine().share(sharding.shards() == 1 ? alone : alone.joined(sorted));
        Decomposition decomposition = !combined
                ? Decomposition.BY_TERM
                : frame.columns().calendar() ? Decomposition.BY_DURATION : Decomposition.BY_PERIOD;
        return new Fit(
                new SeriesHead(
                        frame,
                        sharding.cuts(),
                        Components.of(decomposition, fit.combination().kernels(), frame, table.features()),
                        rolled.pooling(),
                        null,
                        SeriesHead.SHARD_VERSION),
                sorted.shards().map(range -> SeriesShard.save(List.of(plan.get().stretch(range)))),
                sharding.shards(),
                (long) Arrays.stream(sorted.survey().counts()).max().orElseThrow(),
                rolled.validation(),
                Relevance.of(fit, prepared, frame));
    }

    /** A random draw of the rows, the first and the latest, each with the memory that it has in the whole series. */
    private Rows sample(SeriesFrame frame, Memory memory) {
        double share = (double) sorted.table().sample().count() / sorted.table().rowCount();
        double[] cuts = sorted.sharding().cuts();
        double[] counts = sorted.survey().counts();
        int[] rowsAfter = new int[counts.length];
        for (int range = counts.length - 2; range >= 0; range--) {
            rowsAfter[range] = (int) Math.min(Sampling.RECENT_ROWS, rowsAfter[range + 1] + counts[range + 1]);
        }
        Rows sample = Rows.concat(sorted.shards().collect("Sampling the series", range -> {
            Rows rows = frame.clocked(source(frame, cuts, range));
            double[] times = rows.points().column(Sampling.TIME);
            return rows.at(memory.expand(rows.points()))
                    .select(IntStream.range(0, times.length)
                            .filter(row -> (range.shard() == 0 && row == 0)
                                    || times.length - row + rowsAfter[range.shard()] <= Sampling.RECENT_ROWS
                                    || Hashes.uniform(Hashes.combineNumber(
                                                    Hashes.combineNumber(0, times[row]), rows.labels()[row]))
                                            < share)
                            .toArray());
        }));
        return sample.select(Indices.ascending(sample.points().column(Sampling.TIME)));
    }

    private static Rows source(SeriesFrame frame, double[] cuts, SeriesSharding.Sorted range) {
        return frame.absences()
                .filled(
                        frame.source(range.block().rows()),
                        range.shard() == 0 ? Double.NaN : cuts[range.shard() - 1],
                        Double.NaN,
                        frame.calendar());
    }

    /** @param surroundings for each member, those of each range; empty if there is only one range */
    private record RangePlan(
            SeriesFrame frame,
            double[] cuts,
            @Nullable OwnEffects effects,
            double origin,
            double step,
            PackedFit packed,
            List<List<RangeBoundary>> surroundings)
            implements Serializable {
        RangePlan joined(SortedTable sorted) {
            List<Combination.Member> members =
                    packed.unpack(frame.kernelColumns()).combination().members();
            Engine.Shared<RangePlan> plan = sorted.engine().share(this);
            List<List<RangeMessage>> messages = sorted
                    .shards()
                    .collect("Filtering time ranges", range -> {
                        FittedRange stretch = plan.get().stretch(range).range();
                        return new ArrayList<>(stretch.combination().members().stream()
                                .map(member -> RangeMessage.of(member.model(), stretch.rows()))
                                .toList());
                    })
                    .stream()
                    .map(List::copyOf)
                    .toList();
            return new RangePlan(
                    frame,
                    cuts,
                    effects,
                    origin,
                    step,
                    packed,
                    IntStream.range(0, members.size())
                            .mapToObj(member -> CyclicReduction.join(
                                            members.get(member).model(),
                                            messages.stream()
                                                    .map(own -> own.get(member))
                                                    .toList(),
                                            sorted.context().threads())
                                    .surroundings())
                            .toList());
        }

        FittedSeries stretch(SeriesSharding.Sorted range) {
            SeriesFit fit = packed.unpack(frame.kernelColumns());
            Rows source = source(frame, cuts, range);
            Rows rows = frame.filterRows(frame.expanded(source), origin, effects);
            return FittedSeries.of(
                    frame,
                    new FittedRange(
                            0,
                            origin,
                            step,
                            fit.scale(),
                            fit.combination(),
                            fit.prepare(rows),
                            surroundings.stream()
                                    .map(own -> own.get(range.shard()))
                                    .toList()),
                    1,
                    source,
                    effects);
        }
    }
}
