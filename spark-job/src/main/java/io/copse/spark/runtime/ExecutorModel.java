package io.copse.spark.runtime;

import io.copse.InvalidInputException;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import io.copse.partitioning.model.SoftCache;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** A model whose shards stay on the executors. The driver fetches one at a time, to answer a single row or to pass it on. */
final class ExecutorModel implements FittedModel {
    private static final long serialVersionUID = 1L;

    /** Collecting is refused beyond this share of the driver's heap. */
    private static final double COLLECTABLE_SHARE = 0.2;

    private final Model model;
    private final JavaRDD<Parcel<byte[]>> shards;
    private final long bytes;
    private final transient SoftCache<Shard> fetched;
    private transient @Nullable DriverModel collected;
    private transient ShardSource.@Nullable Relayed relayed;

    private ExecutorModel(Model model, JavaRDD<Parcel<byte[]>> shards, long bytes) {
        this.model = model;
        this.shards = shards;
        this.bytes = bytes;
        fetched =
                new SoftCache<>(model.head().shardCount(), index -> model.head().open(fetch(index)));
    }

    /** Computes every shard now, so that a damaged one is refused at once and the fit's caches can go. */
    static ExecutorModel keep(Model model, JavaRDD<Parcel<byte[]>> source, long bytes) {
        // On disk, since the executors' memory is better spent on the experts that are opened from them.
        JavaRDD<Parcel<byte[]>> shards =
                source.map(shard -> shard).setName("Copse model").persist(StorageLevel.DISK_ONLY());
        ExecutorModel kept = new ExecutorModel(model, shards, bytes);
        boolean complete = false;
        try {
            complete = Jobs.run(kept.context(), "Placing the model on executors", shards::count) > 0;
        } finally {
            if (!complete) {
                kept.unpersist();
            }
        }
        return kept;
    }

    @Override
    public Model model() {
        return model;
    }

    @Override
    public boolean isOnDriver() {
        return false;
    }

    @Override
    public long bytes() {
        return bytes;
    }

    @Override
    public Shard shard(int index) {
        return fetched.get(index);
    }

    @Override
    public JavaRDD<Parcel<byte[]>> shards(JavaSparkContext context) {
        return shards;
    }

    @Override
    public synchronized Broadcast<Parcel<ResidentModel>> broadcast(JavaSparkContext context) {
        if (bytes > COLLECTABLE_SHARE * Runtime.getRuntime().maxMemory()) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "The model's %,d MB are too much for the driver to broadcast, as a stream needs. Call transform"
                            + " inside foreachBatch, or raise spark.driver.memory.",
                    bytes >> 20));
        }
        if (collected == null) {
            // A job for each shard keeps every result far below spark.driver.maxResultSize.
            List<byte[]> all = IntStream.range(0, model.head().shardCount())
                    .mapToObj(this::fetch)
                    .toList();
            collected = new DriverModel(new ResidentModel(model, all));
        }
        return collected.broadcast(context);
    }

    /** The driver holds one shard at a time; Spark moves the earlier ones to its disk. */
    @Override
    public synchronized ShardSource relay(JavaSparkContext context) {
        if (relayed == null) {
            relayed = new ShardSource.Relayed(
                    context.broadcast(new Parcel<>(model)),
                    IntStream.range(0, model.head().shardCount())
                            .mapToObj(index -> context.broadcast(new Parcel<>(fetch(index))))
                            .toList());
        }
        return relayed;
    }

    @Override
    public void saveFromDriver(ModelSaver saver, StageState stage) throws IOException {
        saver.save(model, this::fetch, stage);
    }

    @Override
    public void save(ModelSaver saver, StageState stage) throws IOException {
        saver.save(
                model,
                stage,
                inbox -> Jobs.run(
                                context(),
                                "Saving the model",
                                () -> shards.mapPartitionsWithIndex(
                                                (index, shard) -> List.of(new Parcel<>(inbox.write(
                                                                index,
                                                                shard.next().content())))
                                                        .iterator(),
                                                false)
                                        .collect())
                        .stream()
                        .map(Parcel::content)
                        .toList());
    }

    @Override
    public synchronized void unpersist() {
        if (!shards.context().isStopped()) {
            shards.unpersist(false);
            if (relayed != null) {
                relayed.unpersist();
            }
        }
        if (collected != null) {
            collected.unpersist();
        }
    }

    private byte[] fetch(int index) {
        return Jobs.run(context(), "Fetching a shard", () -> shards.collectPartitions(new int[] {index})[0])
                .get(0)
                .content();
    }

    private JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(shards.context());
    }
}
