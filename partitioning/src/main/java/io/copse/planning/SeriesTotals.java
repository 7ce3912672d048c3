package io.copse.planning;

import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.engine.Engine;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Adds up the paths of series that lie in different shards. The order of the additions does not depend on the engine. */
final class SeriesTotals {
    /** Of all tasks' memory, the share that sums on their way to a total may take. More are sent in several passes. */
    private static final double MEMORY_SHARE = 0.25;

    /**
     * @param keys what the kept key columns hold for each total, ascending
     * @param totalOf for each series of the roster
     */
    private record Grouping(List<List<String>> keys, int[] totalOf) implements Serializable {
        static Grouping of(Roster series, List<String> kept) {
            int[] places =
                    kept.stream().mapToInt(series.known().columns()::indexOf).toArray();
            List<List<String>> own = IntStream.range(0, series.count())
                    .mapToObj(series::valuesOf)
                    .map(values -> Arrays.stream(places).mapToObj(values::get).toList())
                    .toList();

            List<List<String>> keys =
                    own.stream().distinct().sorted(Roster.ORDER).toList();
            return new Grouping(
                    keys,
                    own.stream()
                            .mapToInt(key -> Collections.binarySearch(keys, key, Roster.ORDER))
                            .toArray());
        }
    }

    /** What one shard adds to one total. */
    private record Share(int shard, int total, List<Draws> byTime) implements Serializable {}

    /**
     * Of the series that one shard adds to one total.
     *
     * @param timeHashes one for each distinct list of times
     */
    private record Extent(int total, int steps, Set<Integer> timeHashes) implements Serializable {}

    private SeriesTotals() {}

    static ResultTable of(PlacedModel placed, Roster roster, Distributed<SamplePaths.Work> work, PathTable table) {
        Grouping grouping = Grouping.of(roster, table.plan().keys());
        Engine.Shared<Grouping> shared = placed.engine().share(grouping);
        List<Extent> extents = work.collect("Checking the future rows", own -> extents(own, shared.get())).stream()
                .flatMap(Arrays::stream)
                .toList();

        double bytes =
                extents.stream().mapToDouble(Extent::steps).sum() * table.plan().draws() * Double.BYTES;
        int totals = grouping.keys.size();
        int passes = (int) Math.min(
                totals,
                1
                        + bytes
                                / (MEMORY_SHARE
                                        * (double) placed.engine().bytesPerTask()
                                        * placed.engine().parallelism()));
        List<Distributed<ResultTable.Piece>> pieces = new ArrayList<>();
        for (int pass = 0; pass < passes; pass++) {
            int from = (int) ((long) pass * totals / passes);
            int to = (int) ((pass + 1L) * totals / passes);
            int tasks = Math.min(to - from, placed.model().head().shardCount());
            pieces.add(work.<Share, ResultTable.Piece>regroup(
                    tasks,
                    own -> shares(own, shared.get(), from, to)
                            .map(share ->
                                    new Addressed<>((int) ((long) (share.total - from) * tasks / (to - from)), share))
                            .toList(),
                    (task, shares) -> finished(shares, shared.get(), table)));
        }
        return new ResultTable(
                table.header(Header.of(placed.model()).withKeys(table.plan().keys())),
                pieces,
                Stream.concat(roster.warnings().stream(), unevenness(extents).stream())
                        .toList());
    }

    private static Map<Integer, List<PathDrawer.Series>> byTotal(
            SamplePaths.Work work, PathDrawer drawer, Grouping grouping) {
        return work.queries(drawer).stream()
                .collect(Collectors.groupingBy(
                        series -> grouping.totalOf[series.number()], TreeMap::new, Collectors.toList()));
    }

    private static Extent[] extents(SamplePaths.Work work, Grouping grouping) {
        PathDrawer drawer = work.drawer();
        return byTotal(work, drawer, grouping).entrySet().stream()
                .map(total -> new Extent(
                        total.getKey(),
                        total.getValue().stream()
                                .mapToInt(series -> series.queries().count())
                                .max()
                                .orElseThrow(),
                        total.getValue().stream()
                                .map(series -> Arrays.hashCode(drawer.timesOf(series)))
                                .collect(Collectors.toCollection(HashSet::new))))
                .toArray(Extent[]::new);
    }

    private static List<String> unevenness(List<Extent> extents) {
        Map<Integer, Set<Integer>> times = new HashMap<>();
        extents.forEach(extent ->
                times.computeIfAbsent(extent.total, added -> new HashSet<>()).addAll(extent.timeHashes));
        return times.values().stream().allMatch(hashes -> hashes.size() == 1)
                ? List.of()
                : List.of(
                        "The series of a total are not all forecast at the same times, so some of its rows add up fewer series than others."
                                + " Column 'parts' counts them. For complete totals, give future rows for every series and time, and no horizon.");
    }

    private static Stream<Share> shares(SamplePaths.Work work, Grouping grouping, int from, int to) {
        PathDrawer drawer = work.drawer();
        return byTotal(work, drawer, grouping).entrySet().stream()
                .filter(total -> total.getKey() >= from && total.getKey() < to)
                .map(total -> new Share(
                        work.delivery().index(),
                        total.getKey(),
                        byTime(total.getValue().stream().map(drawer::draw))));
    }

    private static ResultTable.Piece finished(List<Share> shares, Grouping grouping, PathTable table) {
        return new ResultTable.Ready(shares.stream()
                .sorted(Comparator.comparingInt(Share::shard))
                .collect(Collectors.groupingBy(Share::total, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .map(total -> table.section(
                        grouping.keys.get(total.getKey()),
                        byTime(total.getValue().stream().map(Share::byTime))))
                .toList());
    }

    private static List<Draws> byTime(Stream<List<Draws>> terms) {
        Map<Double, Draws> sums = new TreeMap<>();
        terms.forEachOrdered(term -> term.forEach(draws -> sums.merge(draws.time(), draws, Draws::plus)));
        return List.copyOf(sums.values());
    }
}
