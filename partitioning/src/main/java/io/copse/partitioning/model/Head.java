package io.copse.partitioning.model;

import io.copse.kernels.data.BinaryWriter;
import io.copse.kernels.data.Indices;
import io.copse.kernels.data.Points;
import io.copse.partitioning.settings.Limits;
import java.io.Serializable;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The small part of a model, which the driver and every executor hold. Immutable. */
public interface Head extends Serializable {
    default int shardCount() {
        return 1;
    }

    /** The shard that answers each encoded query. */
    default int[] route(Points queries) {
        return new int[queries.count()];
    }

    /** Gives each shard that is asked anything the ascending indices of its queries. */
    default void forEachShard(Points queries, BiConsumer<Integer, int[]> action) {
        int[][] queriesOfShard = Indices.group(route(queries), shardCount());
        IntStream.range(0, shardCount())
                .filter(shard -> queriesOfShard[shard].length > 0)
                .forEach(shard -> action.accept(shard, queriesOfShard[shard]));
    }

    /** How many estimates a shard gives of each query. */
    default int familyCount() {
        return 1;
    }

    /** Whether {@link #route} depends on the series key, so that one row's labels may lie in several shards. */
    default boolean routesByKey() {
        return false;
    }

    /**
     * Whether an answer depends on the covariates of its series' earlier queries. Then all queries of one series must be asked in one
     * batch, in any order.
     */
    default boolean readsEarlierQueries() {
        return false;
    }

    Shard open(byte[] shard);

    /** Roughly the memory that all shards take when they are open, given their saved size. */
    default long bytesWhenOpen(long savedBytes) {
        return 4 * savedBytes;
    }

    /** The most queries of one joint sample. */
    default int mostJointRows() {
        return Limits.JOINT_SAMPLE_ROWS;
    }

    /** The curves that {@link Shard#components} reports, if the model has any. */
    default List<String> componentNames() {
        return List.of();
    }

    /** False if the components are not parts of the prediction but other quantities, each in its own units. */
    default boolean componentsAddUp() {
        return true;
    }

    /** Whether the label is a running total, so that the model's form is that of what is added to {@link Shard#floors}. */
    default boolean hasFloors() {
        return false;
    }

    void write(BinaryWriter out);
}
