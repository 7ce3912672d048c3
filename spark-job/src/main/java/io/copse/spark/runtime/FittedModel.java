package io.copse.spark.runtime;

import io.copse.partitioning.format.FileDigest;
import io.copse.partitioning.format.ModelFolder;
import io.copse.partitioning.format.ModelSaver;
import io.copse.partitioning.format.SavedModel;
import io.copse.partitioning.format.StageState;
import io.copse.partitioning.model.Model;
import io.copse.partitioning.model.ResidentModel;
import io.copse.partitioning.model.Shard;
import io.copse.training.TrainedModel;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.network.util.JavaUtils;
import org.apache.spark.sql.SparkSession;

/** A model and the place of its shards: on the driver if they are small, and otherwise spread over the executors. */
public sealed interface FittedModel extends Serializable permits DriverModel, ExecutorModel {
    /** The Spark setting for the most bytes of shards that the driver holds. */
    String DRIVER_LIMIT_SETTING = "spark.copse.maxDriverModelSize";

    static FittedModel of(SparkSession spark, TrainedModel trained) {
        RddItems<byte[]> shards = (RddItems<byte[]>) trained.shards();
        SparkEngine engine = shards.engine();
        long limit = driverLimit(spark);
        // One job serves the usual case: a shard comes back if all could be as large as it.
        long limitPerShard = limit / trained.model().head().shardCount();
        List<Serializable> found = shards.collect(
                "Collecting the model", shard -> shard.length <= limitPerShard ? shard : (Serializable) shard.length);
        if (found.stream().allMatch(byte[].class::isInstance)) {
            return new DriverModel(new ResidentModel(
                    trained.model(), found.stream().map(byte[].class::cast).toList()));
        }
        long bytes = found.stream()
                .mapToLong(result -> result instanceof byte[] shard ? shard.length : (Integer) result)
                .sum();
        if (bytes <= limit) {
            return new DriverModel(trained.collect().resident());
        }
        engine.preserveLineage();
        return ExecutorModel.keep(trained.model(), shards.parcels(), bytes);
    }

    /** From a place that only the driver can reach. */
    static FittedModel loadOnDriver(SavedModel saved) throws IOException {
        return new DriverModel(saved.load());
    }

    static FittedModel load(SparkSession spark, SavedModel saved) throws IOException {
        if (saved.shardBytes() <= driverLimit(spark)) {
            return loadOnDriver(saved);
        }
        ModelFolder folder = saved.folder();
        List<FileDigest> parts = saved.shards();
        JavaRDD<Parcel<byte[]>> shards = JavaSparkContext.fromSparkContext(spark.sparkContext())
                .parallelize(IntStream.range(0, parts.size()).boxed().toList(), parts.size())
                .map(index -> new Parcel<>(folder.readShard(index, parts.get(index))));
        return ExecutorModel.keep(saved.model(), shards, saved.shardBytes());
    }

    private static long driverLimit(SparkSession spark) {
        // The driver holds a broadcast model three times: as it is, as Spark's copy, and in serialised blocks.
        long byDefault = Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 12);
        return JavaUtils.byteStringAsBytes(spark.conf().get(DRIVER_LIMIT_SETTING, Long.toString(byDefault)));
    }

    Model model();

    boolean isOnDriver();

    /** The size of all shards in their saved form. */
    long bytes();

    /** One shard, opened on the driver. */
    Shard shard(int index);

    /** Shard {@code i} is the one element of partition {@code i}. */
    JavaRDD<Parcel<byte[]>> shards(JavaSparkContext context);

    /** The whole model on every executor. */
    Broadcast<Parcel<ResidentModel>> broadcast(JavaSparkContext context);

    /** The shards for tasks that each need only a few. */
    ShardSource relay(JavaSparkContext context);

    void save(ModelSaver saver, StageState stage) throws IOException;

    /** Saves to a place that only the driver can reach. */
    void saveFromDriver(ModelSaver saver, StageState stage) throws IOException;

    /** Frees what executors hold. The model stays usable, at the cost of sending or computing it again. */
    void unpersist();
}
