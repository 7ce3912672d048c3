package io.copse.spark.runtime;

import io.copse.partitioning.engine.Distributed;
import io.copse.partitioning.engine.Engine;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.apache.spark.util.SerializableConfiguration;
import org.slf4j.LoggerFactory;

/** Runs one fit's tasks as ordinary, retryable RDD tasks. */
public final class SparkEngine implements Engine {
    private final JavaSparkContext context;
    private final List<JavaRDD<?>> kept = new ArrayList<>();
    private final List<Broadcast<?>> shared = new ArrayList<>();
    private boolean lineageOutlivesFit;

    public SparkEngine(JavaSparkContext context) {
        this.context = context;
    }

    @Override
    public int parallelism() {
        return context.defaultParallelism();
    }

    @Override
    public long bytesPerTask() {
        return Executors.of(context).bytesPerTask();
    }

    @Override
    public <T extends Serializable> Distributed<T> distribute(List<T> items) {
        List<Parcel<T>> parcels = items.stream().map(Parcel::new).toList();
        return new RddItems<>(this, context.parallelize(parcels, Math.max(1, items.size())));
    }

    /**
     * The input of a fit, kept from its first reading on.
     *
     * @param repeatable whether computing it again gives the same rows. If not, it must survive the loss of an executor:
     *     as a checkpoint if the context has a place for those, and otherwise as two copies.
     */
    public <T extends Serializable> Distributed<T> pin(JavaRDD<T> input, boolean repeatable) {
        JavaRDD<Parcel<T>> parcels = input.map(Parcel::new);
        boolean atRisk = !repeatable && !context.isLocal();
        boolean checkpoints = atRisk && context.getCheckpointDir().isPresent();
        keep(parcels, atRisk && !checkpoints ? StorageLevel.MEMORY_AND_DISK_2() : StorageLevel.MEMORY_AND_DISK());
        if (checkpoints) {
            parcels.checkpoint();
        }
        return new RddItems<>(this, parcels);
    }

    @Override
    public <T extends Serializable> Shared<T> share(T value) {
        Broadcast<Parcel<T>> broadcast = context.broadcast(new Parcel<>(value));
        shared.add(broadcast);
        return () -> broadcast.value().content();
    }

    /** Releases what executors hold. What a distributed model needs to recompute a lost shard stays reachable. */
    @Override
    public void close() {
        if (context.sc().isStopped()) {
            return;
        }
        for (JavaRDD<?> items : kept) {
            items.unpersist(false);
            if (!lineageOutlivesFit && items.getCheckpointFile().isPresent()) {
                deleteQuietly(items.getCheckpointFile().get());
            }
        }
        for (Broadcast<?> broadcast : shared) {
            if (lineageOutlivesFit) {
                broadcast.unpersist(false);
            } else {
                broadcast.destroy();
            }
        }
    }

    JavaSparkContext context() {
        return context;
    }

    void keep(JavaRDD<?> items, StorageLevel level) {
        if (items.getStorageLevel().equals(StorageLevel.NONE())) {
            kept.add(items.persist(level));
        }
    }

    void preserveLineage() {
        lineageOutlivesFit = true;
    }

    /** Tidying up must not hide a result or an earlier failure. */
    private void deleteQuietly(String path) {
        try {
            HadoopLocation.of(path, context.broadcast(new SerializableConfiguration(context.hadoopConfiguration())))
                    .delete();
        } catch (IOException failed) {
            LoggerFactory.getLogger(SparkEngine.class).warn("Could not delete {}", path, failed);
        }
    }
}
