package io.copse.partitioning.specialist.shared;

import io.copse.InvalidInputException;
import io.copse.kernels.data.Hashes;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Rows;
import io.copse.kernels.data.Sampling;
import io.copse.partitioning.calibration.HeldOut;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.methods.Fit;
import io.copse.partitioning.methods.Validation;
import io.copse.partitioning.series.SeriesColumns;
import io.copse.partitioning.series.SeriesSharding;
import io.copse.partitioning.series.SeriesTail;
import io.copse.partitioning.settings.Notes;
import io.copse.partitioning.settings.Settings;
import io.copse.partitioning.table.Block;
import io.copse.partitioning.table.TrainingTable;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fits an expert to each series of a table, in tasks, for a {@link KeyedHead}. */
public final class KeyedFit {
    private static final int MOST_NAMED = 10;

    /**
     * One series' fit.
     *
     * @param expert as the head's reader takes it; empty if the series could not be fitted
     * @param trials some of its rows, held out
     * @param remark what the summary says of this series and of others like it, or why it could not be fitted
     */
    public record FittedSeries(int key, SeriesTail tail, byte[] expert, HeldOut trials, String remark)
            implements Serializable {}

    /** Fits the rows of one key, which ascend in time. It runs on executors. */
    public interface Fitter extends Serializable {
        FittedSeries fit(int key, Block rows);
    }

    /** The rows of one shard, for each of its keys in ascending order. */
    public record SeriesGroup(List<Block> series) implements Serializable {}

    private record SeriesOutcome(int key, int rows, boolean fitted, String remark) implements Serializable {}

    private record GroupReport(List<SeriesOutcome> outcomes, HeldOut trials) implements Serializable {}

    private record FittedGroup(byte[] saved, GroupReport report) implements Serializable {}

    private KeyedFit() {}

    public static HeldOut noTrials() {
        return HeldOut.of(new double[0], new double[0], new double[0]);
    }

    /** The keys, cut into shards of about so many rows unless the user has set that. Without a key there is one shard. */
    public static SeriesSharding byKey(
            TrainingTable table, SeriesColumns columns, int rowsPerShard, Settings settings) {
        return columns.hasKey()
                ? SeriesSharding.plan(
                        table, columns, settings.maxExpertRows() > 0 ? settings.maxExpertRows() : rowsPerShard)
                : new SeriesSharding(columns, new double[0]);
    }

    public static Distributed<SeriesGroup> group(Distributed<SeriesSharding.Sorted> shards, SeriesColumns columns) {
        return shards.map(shard -> new SeriesGroup(columns.splitByKey(shard.block())))
                .keep();
    }

    /** At most so many series, chosen by their keys alone, each thinned to at most so many rows. */
    public static List<Rows> pilot(
            TrainingTable table, SeriesColumns columns, Distributed<SeriesGroup> groups, int mostSeries, int mostRows) {
        long[] hashes = columns.hasKey()
                ? table.features().get(columns.key()).levels().stream()
                        .mapToLong(Hashes::of)
                        .toArray()
                : new long[1];
        int[] wanted = Arrays.stream(Indices.ascending(hashes))
                .limit(mostSeries)
                .sorted()
                .toArray();
        return groups
                .collect(
                        "Sampling series",
                        group -> new ArrayList<>(group.series.stream()
                                .map(Block::rows)
                                .filter(rows -> Arrays.binarySearch(wanted, columns.keyOf(rows.points(), 0)) >= 0)
                                .map(rows -> Sampling.thin(rows, mostRows, 0))
                                .toList()))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** Fits every series in its group's task.
     *
     * @param topic under which the summary counts the fitted series' remarks */
    public static Fit run(
            KeyedHead head,
            TrainingTable table,
            Distributed<SeriesGroup> groups,
            Engine.Shared<? extends Fitter> fitter,
            String topic,
            Notes notes) {
        SeriesColumns columns = head.columns();
        Distributed<FittedGroup> fitted =
                groups.map(group -> fit(group, columns, fitter.get())).keep();
        List<GroupReport> reports = fitted.collect("Training series", FittedGroup::report);
        List<SeriesOutcome> outcomes =
                reports.stream().flatMap(report -> report.outcomes.stream()).toList();
        if (columns.hasKey() || head.cuts().length == 0) {
            table.requireSameRows(
                    outcomes.stream().mapToLong(SeriesOutcome::rows).sum());
        }
        describe(
                outcomes, columns.hasKey() ? table.features().get(columns.key()).levels() : List.of(""), topic, notes);
        return new Fit(
                head,
                fitted.map(FittedGroup::saved),
                outcomes.size(),
                outcomes.stream().mapToLong(SeriesOutcome::rows).max().orElseThrow(),
                Validation.toScore(
                        HeldOut.concat(reports.stream().map(GroupReport::trials).toList())),
                Unused.allBut(columns.time(), table));
    }

    /** The shard of a model of one series that was fitted without tasks of its own. */
    public static byte[] save(FittedSeries only) {
        return KeyedShard.save(List.of(only));
    }

    private static FittedGroup fit(SeriesGroup group, SeriesColumns columns, Fitter fitter) {
        List<FittedSeries> fitted = new ArrayList<>();
        List<SeriesOutcome> outcomes = new ArrayList<>();
        for (Block block : group.series) {
            FittedSeries one = fitter.fit(columns.keyOf(block.rows().points(), 0), block);
            outcomes.add(new SeriesOutcome(one.key, block.count(), one.expert.length > 0, one.remark));
            if (one.expert.length > 0) {
                fitted.add(one);
            }
        }
        return new FittedGroup(
                KeyedShard.save(fitted),
                new GroupReport(
                        outcomes,
                        HeldOut.concat(Stream.concat(
                                        Stream.of(noTrials()), fitted.stream().map(FittedSeries::trials))
                                .toList())));
    }

    private static void describe(List<SeriesOutcome> outcomes, List<String> keys, String topic, Notes notes) {
        if (outcomes.stream().noneMatch(SeriesOutcome::fitted)) {
            throw new InvalidInputException((keys.size() > 1
                            ? "No series can be fitted. The first, '" + keys.get(outcomes.get(0).key) + "', "
                            : "The series ")
                    + outcomes.get(0).remark + ".");
        }
        Map<String, Long> counts = outcomes.stream()
                .filter(one -> one.fitted && !one.remark.isEmpty())
                .collect(Collectors.groupingBy(SeriesOutcome::remark, TreeMap::new, Collectors.counting()));
        if (!counts.isEmpty()) {
            notes.chose(
                    topic,
                    counts.entrySet().stream()
                            .map(count -> outcomes.size() == 1
                                    ? count.getKey()
                                    : String.format(Locale.ROOT, "%s (%,d)", count.getKey(), count.getValue()))
                            .collect(Collectors.joining(", ")));
        }
        List<SeriesOutcome> failed =
                outcomes.stream().filter(one -> !one.fitted).toList();
        if (!failed.isEmpty()) {
            notes.warn(String.format(
                    Locale.ROOT,
                    "Series that are predicted as unseen keys (%,d): %s.",
                    failed.size(),
                    failed.stream()
                            .limit(MOST_NAMED)
                            .map(one -> "'" + keys.get(one.key) + "' " + one.remark)
                            .collect(Collectors.joining("; "))));
        }
    }
}
