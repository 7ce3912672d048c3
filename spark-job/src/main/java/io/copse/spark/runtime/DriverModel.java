package io.copse.spark.runtime;

import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import java.io.IOException;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** A model that the driver holds whole. It is broadcast once, however often it scores. */
final class DriverModel implements FittedModel {
    private static final long serialVersionUID = 1L;

    private final ResidentModel resident;
    private transient @Nullable SparkContext sentThrough;
    private transient @Nullable Broadcast<Parcel<ResidentModel>> sent;

    DriverModel(ResidentModel resident) {
        this.resident = resident;
    }

    @Override
    public Model model() {
        return resident.model();
    }

    @Override
    public boolean isOnDriver() {
        return true;
    }

    @Override
    public long bytes() {
        return resident.savedShards().stream().mapToLong(shard -> shard.length).sum();
    }

    @Override
    public Shard shard(int index) {
        return resident.shard(index);
    }

    @Override
    public JavaRDD<Parcel<byte[]>> shards(JavaSparkContext context) {
        Broadcast<Parcel<ResidentModel>> whole = broadcast(context);
        int count = resident.savedShards().size();
        return FittedModel.indices(context, count)
                .map(index -> new Parcel<>(whole.value().content().savedShards().get(index)));
    }

    @Override
    public synchronized Broadcast<Parcel<ResidentModel>> broadcast(JavaSparkContext context) {
        if (sent == null || !context.sc().equals(sentThrough)) {
            sent = context.broadcast(new Parcel<>(resident));
            sentThrough = context.sc();
        }
        return sent;
    }

    @Override
    public ShardSource relay(JavaSparkContext context) {
        return new ShardSource.WholeModel(broadcast(context));
    }

    @Override
    public void saveFromDriver(ModelSaver saver, StageState stage) throws IOException {
        save(saver, stage);
    }

    @Override
    public void save(ModelSaver saver, StageState stage) throws IOException {
        saver.save(resident, stage);
    }

    @Override
    public synchronized void unpersist() {
        if (sent != null && sentThrough != null && !sentThrough.isStopped()) {
            sent.unpersist(false);
        }
    }
}
