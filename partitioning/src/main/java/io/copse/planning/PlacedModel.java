package io.copse.planning;

import io.copse.InvalidInputException;
import io.copse.kernels.data.ModelDamage;
import io.copse.kernels.data.Points;
import io.copse.kernels.data.Rows;
import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Distributed.Addressed;
import io.copse.partitioning.engine.Engine;
import io.copse.partitioning.engine.LocalEngine;
import io.copse.partitioning.model.Head;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.series.PlanningHead;
import io.copse.partitioning.series.SeriesColumns;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A model whose shards lie on an engine, where the work on their series is done.
 *
 * @param shards one for each task, in their order
 */
public record PlacedModel(Model model, Distributed<byte[]> shards, Engine engine) {
    /** A shard, and whatever was sent to it, in no fixed order. */
    record Delivery<V extends Serializable>(int index, byte[] saved, List<V> arrived) implements Serializable {
        Shard open(Model model) {
            return ModelDamage.refusedIn(() -> model.head().open(saved));
        }
    }

    public static PlacedModel of(ResidentModel resident, Engine engine) {
        return new PlacedModel(resident.model(), engine.distribute(resident.savedShards()), engine);
    }

    /** On this JVM's threads. */
    public static PlacedModel of(ResidentModel resident) {
        return of(resident, threads());
    }

    static Engine threads() {
        return new LocalEngine(Runtime.getRuntime().availableProcessors());
    }

    static <T extends Serializable> Distributed<T> distributed(Iterator<T> items, Engine engine) {
        List<T> all = new ArrayList<>();
        items.forEachRemaining(all::add);
        return engine.distribute(all);
    }

    /** Refuses any other model. The work completes the phrase "cannot ...". */
    public static PlanningHead planningHead(Model model, String work) {
        if (model.head() instanceof PlanningHead head && head.columns().time() >= 0) {
            return head;
        }
        throw new InvalidInputException(
                "This model was trained with expert '" + model.summary().expert() + "' and cannot " + work
                        + ". Train one with a time column and expert 'kalman', as with --time COLUMN --expert kalman.");
    }

    <T extends Serializable, V extends Serializable> Distributed<Delivery<V>> send(
            Distributed<T> items, Distributed.Task<T, List<Addressed<V>>> scatter) {
        return items.<V, Delivery<V>>regroup(
                        model.head().shardCount(),
                        scatter,
                        (index, arrived) -> new Delivery<>(index, new byte[0], new ArrayList<>(arrived)))
                .zip(shards, (sent, saved) -> new Delivery<>(sent.index(), saved, sent.arrived()));
    }

    <V extends Serializable> Distributed<Delivery<V>> sendNothing() {
        return engine.distribute(
                        IntStream.range(0, model.head().shardCount()).boxed().toList())
                .zip(shards, (index, saved) -> new Delivery<V>(index, saved, List.of()));
    }

    /** Each of some encoded rows to the shard that answers it. */
    static List<Addressed<Rows>> route(Head head, Rows rows) {
        List<Addressed<Rows>> routed = new ArrayList<>();
        head.forEachShard(rows.points(), (shard, own) -> routed.add(new Addressed<>(shard, rows.select(own))));
        return routed;
    }

    /** The rows of each series that arrived, by key and then by time. Ties go by content, so the order of arrival does not matter. */
    static List<Rows> bySeries(List<Rows> arrived, SeriesColumns columns) {
        if (arrived.isEmpty()) {
            return List.of();
        }
        Rows all = Rows.concat(arrived);
        Points points = all.points();
        int width = points.dimensions();
        Comparator<Integer> order = Comparator.<Integer>comparingDouble(row -> points.get(row, columns.time()))
                .thenComparingDouble(row -> all.labels()[row])
                .thenComparingDouble(row -> all.weights()[row])
                .thenComparing((first, second) -> Arrays.compare(
                        points.values(),
                        first * width,
                        (first + 1) * width,
                        points.values(),
                        second * width,
                        (second + 1) * width));
        return IntStream.range(0, all.count())
                .boxed()
                .collect(Collectors.groupingBy(row -> columns.keyOf(points, row), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .map(own -> all.select(
                        own.stream().sorted(order).mapToInt(row -> row).toArray()))
                .toList();
    }
}
