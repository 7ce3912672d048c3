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
import java.util.ArrayList;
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

    /** From a place that only the driver can reach. A large model passes through it a shard at a time. */
    static FittedModel loadThroughDriver(SparkSession spark, SavedModel saved) throws IOException {
        if (saved.shardBytes() <= driverLimit(spark)) {
            return new DriverModel(saved.load());
        }
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
        List<Broadcast<Parcel<byte[]>>> sent = new ArrayList<>();
        for (FileDigest part : saved.shards()) {
            sent.add(context.broadcast(new Parcel<>(saved.folder().readShard(sent.size(), part))));
        }
        return ExecutorModel.keep(
                saved.model(),
                indices(context, sent.size()).map(index -> sent.get(index).value()),
                saved.shardBytes());
    }

    static FittedModel load(SparkSession spark, SavedModel saved) throws IOException {
        if (saved.shardBytes() <= driverLimit(spark)) {
            return new DriverModel(saved.load());
        }
        ModelFolder folder = saved.folder();
        List<FileDigest> parts = saved.shards();
        JavaRDD<Parcel<byte[]>> shards = indices(JavaSparkContext.fromSparkContext(spark.sparkContext()), parts.size())
                .map(index -> new Parcel<>(folder.readShard(index, parts.get(index))));
        return ExecutorModel.keep(saved.model(), shards, saved.shardBytes());
    }

    /** A partition for each shard, which holds its number. */
    static JavaRDD<Integer> indices(JavaSparkContext context, int shards) {
        return context.parallelize(IntStream.range(0, shards).boxed().toList(), shards);
    }

    private static long driverLimit(SparkSession spark) {
        // The driver holds a broadcast model three times, and Spark Connect's cache keeps none above a sixteenth of the
        // heap.
        long byHeap = Math.min(256L << 20, Runtime.getRuntime().maxMemory() / 20);
        long mostResult = spark.sparkContext().getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
        long byDefault = mostResult > 0 ? Math.min(byHeap, mostResult / 2) : byHeap;
        return JavaUtils.byteStringAsBytes(spark.conf().get(DRIVER_LIMIT_SETTING, Long.toString(byDefault)));
    }

    Model model();

    boolean isOnDriver();

    /** The size of all shards in their saved form. */
    long bytes();

    /** What the driver holds of those. */
    default long bytesOnDriver() {
        return isOnDriver() ? bytes() : 0;
    }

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
