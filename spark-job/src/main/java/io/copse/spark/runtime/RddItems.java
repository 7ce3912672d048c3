package io.copse.spark.runtime;

import io.copse.partitioning.engine.Distributed;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function2;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Items in an RDD. */
record RddItems<T extends Serializable>(SparkEngine engine, JavaRDD<Parcel<T>> parcels) implements Distributed<T> {
    /** One task merges the results of at most about so many others. */
    private static final int MERGED_AT_ONCE = 32;

    @Override
    public <R extends Serializable> Distributed<R> map(Task<T, R> task) {
        return new RddItems<>(engine, mapped(task));
    }

    @Override
    public <V extends Serializable, R extends Serializable> Distributed<R> regroup(
            int groups, Task<T, List<Addressed<V>>> scatter, Gather<V, R> gather) {
        JavaRDD<Parcel<R>> gathered = parcels.flatMapToPair(parcel -> scatter.apply(parcel.content()).stream()
                        .map(addressed -> new Tuple2<>(addressed.group(), new Parcel<>(addressed.piece())))
                        .iterator())
                // An Integer hashes to itself, so partition i is group i.
                .partitionBy(new HashPartitioner(groups))
                .mapPartitionsWithIndex(
                        (group, arrived) -> {
                            List<V> pieces = new ArrayList<>();
                            arrived.forEachRemaining(
                                    entry -> pieces.add(entry._2().content()));
                            return List.of(new Parcel<>(gather.apply(group, pieces)))
                                    .iterator();
                        },
                        false);
        return new RddItems<>(engine, gathered);
    }

    @Override
    public <O extends Serializable, R extends Serializable> Distributed<R> zip(
            Distributed<O> other, Pairing<T, O, R> pairing) {
        return new RddItems<>(
                engine,
                parcels.zip(((RddItems<O>) other).parcels)
                        .map(pair -> new Parcel<>(
                                pairing.apply(pair._1().content(), pair._2().content()))));
    }

    @Override
    public Distributed<T> keep() {
        engine.keep(parcels, StorageLevel.MEMORY_AND_DISK());
        return this;
    }

    @Override
    public void release() {
        parcels.unpersist(false);
    }

    @Override
    public <R extends Serializable> List<R> collect(String description, Task<T, R> task) {
        return Jobs.run(engine.context(), description, mapped(task)::collect).stream()
                .map(Parcel::content)
                .toList();
    }

    @Override
    public <R extends Serializable> R reduce(String description, R empty, Task<T, R> task, Merge<R> merge) {
        JavaRDD<Parcel<R>> results = mapped(task);
        Function2<Parcel<R>, Parcel<R>, Parcel<R>> merged =
                (first, second) -> new Parcel<>(merge.apply(first.content(), second.content()));
        int levels = 1 + (int) (Math.log(Math.max(1, results.getNumPartitions())) / Math.log(MERGED_AT_ONCE));
        return Jobs.run(
                        engine.context(),
                        description,
                        () -> results.treeAggregate(new Parcel<>(empty), merged, merged, levels, true))
                .content();
    }

    private <R extends Serializable> JavaRDD<Parcel<R>> mapped(Task<T, R> task) {
        return parcels.map(parcel -> new Parcel<>(task.apply(parcel.content())));
    }
}
